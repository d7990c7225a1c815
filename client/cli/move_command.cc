#include "client/cli/algorithm_options.h"
#include "client/cli/conclusion.h"
#include "client/cli/configuration_options.h"
#include "client/cli/solve_notice.h"
#include "common/base/text.h"
#include "common/messages/word.h"

namespace ringsynth::cli {
namespace {

absl::StatusOr<v1::View> ReadView(const Arguments& arguments,
                                  const v1::Problem& problem) {
  const std::optional<std::string> text = arguments.Get("--observation");
  int given = text.has_value();
  for (const Option& option : ConfigurationOptions())
    given += arguments.Has(option.name);
  if (given > 1 || (given == 0 && problem.starts().list_size() != 1)) {
    return BadInput(
        "give exactly one of --view and --occupancy, or an --observation, or "
        "the whole fleet as --config or --positions");
  }
  v1::View view;
  if (text) {
    if (text->empty()) return BadInput("--observation is empty");
    view.mutable_observation()->set_text(Printable(*text));
  } else if (const auto gaps = arguments.Get("--view")) {
    RETURN_IF_ERROR(ReadTuple("--view", *gaps, *view.mutable_gaps()));
  } else if (const auto counts = arguments.Get("--occupancy")) {
    RETURN_IF_ERROR(
        ReadTuple("--occupancy", *counts, *view.mutable_occupancy()));
  } else {
    ASSIGN_OR_RETURN(*view.mutable_configuration(),
                     ReadConfiguration(arguments, problem));
  }
  return view;
}

void PrintMove(const v1::Problem& problem, const v1::NextMoveResponse& answer,
               std::ostream& out) {
  out << MoveText(answer) << (answer.light().empty() ? "" : ", ")
      << Printable(answer.light()) << "\n";
  PrintReason(answer.conclusion(), out);
  if (answer.has_reached() && !answer.reached())
    out << "The robots are off course: no run from a served start shows "
           "this.\n";
  if (!answer.gatherable()) return;
  if (!answer.has_cost()) {
    out << "The robots gather, at an " << WithoutCost(answer.conclusion())
        << " cost.\n";
  } else if (answer.cost() == 0) {
    out << "The robots are gathered.\n";
  } else {
    // A view does not show what is pending, so the cost is that of a start.
    const bool pends = problem.scheduler() == v1::SCHEDULER_ASYNC;
    out << "The robots gather within " << DescribeCost(problem, answer.cost())
        << (pends ? ", if no move is pending.\n" : ".\n");
  }
}

absl::StatusOr<Exit> RunMove(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(auto request, ReadRequest<v1::NextMoveRequest>(
                                     arguments, Places::kAreTheConfiguration));
  ASSIGN_OR_RETURN(*request.mutable_view(),
                   ReadView(arguments, request.problem()));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::NextMoveResponse answer, [&] {
    const SolveNotice notice(client, request);
    return Concluded(client.NextMove(request));
  }());
  const bool printed = answer.outlook() == v1::OUTLOOK_UNSPECIFIED
                           ? session.PrintedAsJson(answer, {"gatherable"})
                           : session.PrintedAsJson(answer);
  if (!printed) PrintMove(request.problem(), answer, session.out());
  return Conclude(session, answer.conclusion());
}

}  // namespace

Command MoveCommand() {
  return {
      .name = "move",
      .summary =
          "Say what a robot should do in its view, by the strategy or a FILE.",
      .synopsis =
          "[FILE] -k K [-n N] --view GAPS | --positions NODES | --observation "
          "TEXT",
      .examples = R"(  ringsynth move -k 3 -n 10 --view 1,2,4
  ringsynth move paper.rules -n 10 --positions 0,2,5 --scheduler async
  ringsynth move --occupancy 1,0,1,0,0,1,0,0,0,0 --json
  ringsynth move --start 0,7:ab --task perpetual --visibility 1 --colours 2 --observation '. [a] b'
)",
      .options =
          StrategyOptions() + StartOption() + ConfigurationOptions() +
          Options{{"--observation", "TEXT",
                   "What one robot sees, written like a rule's pattern: "
                   "'. [ab] b', 'x / . [a] b / .' or '([1], 2, [2], 3)'."}},
      .run = RunMove,
      .most_operands = 1};
}

}  // namespace ringsynth::cli

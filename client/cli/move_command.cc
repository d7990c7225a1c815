#include "client/cli/command.h"
#include "client/cli/finality.h"
#include "client/cli/problem_options.h"
#include "client/cli/rulebook_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/messages/word.h"

namespace ringsynth::cli {
namespace {

absl::StatusOr<v1::View> ReadView(const Arguments& arguments) {
  const bool by_gaps = arguments.Has("--view");
  const std::optional<std::string> text = arguments.Get("--observation");
  if (by_gaps + arguments.Has("--occupancy") + text.has_value() != 1) {
    return BadInput(
        "give exactly one of --view and --occupancy, or an --observation");
  }
  v1::View view;
  if (text) {
    if (text->empty()) return BadInput("--observation is empty");
    view.mutable_observation()->set_text(Printable(*text));
    return view;
  }
  const char* option = by_gaps ? "--view" : "--occupancy";
  RETURN_IF_ERROR(
      ReadTuple(option, *arguments.Get(option),
                by_gaps ? *view.mutable_gaps() : *view.mutable_occupancy()));
  return view;
}

absl::StatusOr<Exit> RunMove(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::NextMoveRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  ASSIGN_OR_RETURN(*request.mutable_view(), ReadView(arguments));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::NextMoveResponse answer, client.NextMove(request));
  if (answer.has_reached()) {
    PrintAction(session, answer);
    return Conclude(session, request.problem());
  }
  if (session.PrintedAsJson(answer))
    return Conclude(session, request.problem(), answer.outlook());
  session.out() << Word(answer.move()) << "\n";
  if (!answer.gatherable()) {
    session.out() << WhyNot(answer.outlook()) << "\n";
    if (answer.outlook() == v1::OUTLOOK_UNDECIDED &&
        IsTableFree(answer.strategy_id()) && request.problem().robots() == 4)
      session.out() << "From any tower-free start, four robots gather under "
                       "async with --start gatherable-tower-free.\n";
  } else if (!answer.has_cost()) {
    session.out() << "The robots gather, at an "
                  << WithoutCost(answer.strategy_id()) << " cost.\n";
  } else if (answer.cost() == 0) {
    session.out() << "The robots are gathered.\n";
  } else {
    // A view does not show what is pending, so the cost is that of a start.
    const bool async = request.problem().scheduler() == v1::SCHEDULER_ASYNC;
    session.out() << "The robots gather within "
                  << DescribeCost(request.problem(), answer.cost())
                  << (async ? ", if no move is pending.\n" : ".\n");
  }
  return Conclude(session, request.problem(), answer.outlook());
}

}  // namespace

Command MoveCommand() {
  return {
      .name = "move",
      .summary = "Say what a robot should do in its view.",
      .synopsis =
          "-k K [-n N] --view GAPS | --occupancy COUNTS | --observation TEXT",
      .examples = R"(  ringsynth move -k 3 -n 10 --view 1,2,4
  ringsynth move --occupancy 1,0,1,0,0,1,0,0,0,0 --json
  ringsynth move --start 0,7:ab --task perpetual --visibility 1 --colours 2 --observation '. [a] b'
)",
      .options =
          StrategyOptions() + AsyncStartOption() +
          Options{{"--view", "GAPS",
                   "Empty nodes between robots, from the asker on; "
                   "forward is into the first."},
                  {"--occupancy", "COUNTS",
                   "Robots per node, from the asker's own on, the "
                   "way that it faces."},
                  {"--observation", "TEXT",
                   "In any model: '. [ab] b' or '([1], 2, [2], 3)', with the "
                   "asker's own node and light first in brackets."}},
      .run = RunMove};
}

}  // namespace ringsynth::cli

#include "client/cli/command.h"
#include "client/cli/finality.h"
#include "client/cli/json.h"
#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {
namespace {

absl::StatusOr<Exit> RunMove(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::NextMoveRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  if (arguments.Has("--view") == arguments.Has("--occupancy")) {
    return BadInput("give exactly one of --view and --occupancy");
  }
  v1::View& view = *request.mutable_view();
  const bool by_gaps = arguments.Has("--view");
  const char* option = by_gaps ? "--view" : "--occupancy";
  RETURN_IF_ERROR(
      ReadTuple(option, *arguments.Get(option),
                by_gaps ? *view.mutable_gaps() : *view.mutable_occupancy()));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::NextMoveResponse answer, client.NextMove(request));
  if (session.PrintedAsJson(answer))
    return Conclude(session, request.problem(), answer.outlook());
  session.out() << Word(answer.move()) << "\n";
  if (!answer.gatherable()) {
    session.out() << WhyNot(answer.outlook()) << "\n";
  } else if (!answer.has_cost()) {
    session.out() << "The robots gather, at an unbounded cost.\n";
  } else if (answer.cost() == 0) {
    session.out() << "The robots are gathered.\n";
  } else {
    session.out() << "The robots gather within "
                  << DescribeCost(request.problem(), answer.cost()) << ".\n";
  }
  return Conclude(session, request.problem(), answer.outlook());
}

}  // namespace

Command MoveCommand() {
  return {.name = "move",
          .summary = "Say what a robot should do in its view.",
          .synopsis = "-k K [-n N] --view GAPS | --occupancy COUNTS",
          .examples = R"(  ringsynth move -k 3 -n 10 --view 1,2,4
  ringsynth move --occupancy 1,0,1,0,0,1,0,0,0,0 --json
)",
          .options = StrategyOptions() + AsyncStartOption() +
                     Options{{"--view", "GAPS",
                              "Empty nodes between robots, from the asker on; "
                              "forward is into the first."},
                             {"--occupancy", "COUNTS",
                              "Robots per node, from the asker's own on, the "
                              "way that it faces."}},
          .run = RunMove};
}

}  // namespace ringsynth::cli

#include "client/cli/problem_options.h"

#include "client/cli/json.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {

Option SchedulerOption() {
  return {"--scheduler", "NAME", "fsync (default), ssync or async."};
}

absl::StatusOr<Scheduler> ReadScheduler(const Arguments& arguments) {
  return In("--scheduler",
            ParseScheduler(arguments.Get("--scheduler").value_or("fsync")));
}

Options ProblemOptions() {
  return {{"--robots", "K", "The number of robots.", "-k"},
          {"--nodes", "N", "The size of the ring.", "-n"},
          SchedulerOption(),
          {"--objective", "NAME", "moves (default), or rounds under fsync."}};
}

Options StrategyOptions() {
  return ProblemOptions() + Options{{"--strategy-id", "ID",
                                     "Refuse any other strategy than this."}};
}

absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& arguments, const std::optional<std::string>& nodes_text) {
  if (!arguments.Has("--robots") || !arguments.Has("--nodes")) {
    return BadInput("give the robots and the nodes, as in -k 3 -n 10");
  }
  ASSIGN_OR_RETURN(const int64_t robots,
                   In("robots (-k)",
                      ParseInteger(*arguments.Get("--robots"), 1, kMaxRobots)));
  ASSIGN_OR_RETURN(
      const int64_t nodes,
      In("nodes (-n)",
         ParseInteger(nodes_text.value_or(*arguments.Get("--nodes")), kMinNodes,
                      kMaxNodes)));
  ASSIGN_OR_RETURN(const Scheduler scheduler, ReadScheduler(arguments));
  ASSIGN_OR_RETURN(
      const Objective objective,
      In("--objective",
         ParseObjective(arguments.Get("--objective").value_or("moves"))));
  ASSIGN_OR_RETURN(const Problem problem,
                   Problem::Of(*Ring::Of(robots, nodes), scheduler, objective));
  return ToWire(problem);
}

absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field) {
  ASSIGN_OR_RETURN(const std::vector<int> tuple, In(option, ParseTuple(text)));
  field.Assign(tuple.begin(), tuple.end());
  return absl::OkStatus();
}

std::string Describe(const v1::Problem& problem) {
  return absl::StrCat(Counted(problem.robots(), "robot"), " on ",
                      Counted(problem.nodes(), "node"), ", ",
                      Word(problem.scheduler()));
}

std::string DescribeCost(const v1::Problem& problem, int64_t cost) {
  return Counted(
      cost, problem.objective() == v1::OBJECTIVE_ROUNDS ? "round" : "move");
}

}  // namespace ringsynth::cli

#include "server/check/verifier.h"

#include "common/model/classes.h"
#include "common/model/tuple.h"
#include "server/check/counterexample.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth::check {
namespace {

// Sums up the starts that hold.
class CostTally {
 public:
  explicit CostTally(const Problem& problem) : problem_(problem) {}

  absl::Status Add(const Start& start, const Worst& worst) {
    const std::optional<int64_t> cost = worst.In(problem_.objective);
    costs_.worst = Max(costs_.worst, worst);
    const auto name = [&] { return ClassNameOf(start.configuration); };
    if (start.lost) {
      return absl::InternalError(absl::StrCat("the algorithm gathers from ",
                                              BriefTuple(name()),
                                              ", which is said to be lost"));
    }
    if (cost.value_or(kUnlimited) > highest_) {
      highest_ = cost.value_or(kUnlimited);
      costs_.worst_start =
          Placement::Of(problem_.ring, problem_.model.graph,
                        start.configuration.Positions(), start.lights)
              .Name(problem_.model.sensor.chirality);
    }
    if (!costs_.first_misstated && start.stated_cost &&
        start.stated_cost != cost) {
      costs_.first_misstated = {name(), cost, *start.stated_cost};
    }
    if (!start.least_cost) {
      least_costs_known_ = false;
      return absl::OkStatus();
    }
    const int64_t excess = cost ? *cost - *start.least_cost : kUnlimited;
    if (excess < 0) {
      return absl::InternalError(absl::StrCat(
          "the algorithm gathers from ", BriefTuple(name()), " at the cost ",
          *cost, ", below the least cost ", *start.least_cost));
    }
    if (excess > excess_) {
      excess_ = excess;
      costs_.largest_excess = {name(), cost, *start.least_cost};
    }
    return absl::OkStatus();
  }

  Costs Total() && {
    if (costs_.largest_excess || least_costs_known_)
      costs_.optimal = !costs_.largest_excess;
    return std::move(costs_);
  }

 private:
  const Problem& problem_;
  Costs costs_;
  int64_t highest_ = -1;
  int64_t excess_ = 0;
  bool least_costs_known_ = true;
};

// Leaves the report undecided unless it gets to the end.
absl::Status Decide(StateGraph& graph, const Problem& problem, Starts starts,
                    Report& report) {
  CostTally tally(problem);
  std::vector<bool> counted;
  std::vector<Id> failing;
  RETURN_IF_ERROR(starts([&](const Start& start) -> absl::Status {
    ASSIGN_OR_RETURN(const Id id,
                     graph.Explore(start.configuration, start.lights));
    counted.resize(graph.size());
    if (counted[id]) return absl::OkStatus();
    counted[id] = true;
    ++report.starts;
    if (!graph.Fails(id)) return tally.Add(start, graph.WorstFrom(id));
    failing.push_back(id);
    report.failing_unclaimed += !start.claimed;
    return absl::OkStatus();
  }));
  if (report.starts == 0) return NoStarts();
  if (failing.empty()) {
    if (!IsPerpetual(problem.model.task))
      report.costs = std::move(tally).Total();
    report.verdict = Report::Verdict::kHolds;
  } else {
    ASSIGN_OR_RETURN(report.counterexample, FindCounterexample(graph, failing));
    report.failing_starts = std::ssize(failing);
    report.verdict = Report::Verdict::kFails;
  }
  report.unfired_rules = graph.stepper().UnfiredRules();
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Report> Verify(const Problem& problem,
                              const Algorithm& algorithm, Starts starts,
                              const Limits& limits) {
  RETURN_IF_ERROR(rules::CheckAlgorithmRobots(problem.ring));
  StateGraph graph(problem.ring, problem.model, algorithm, limits);
  Report report;
  report.cut_by = Decide(graph, problem, starts, report);
  if (!IsUndecided(report.cut_by)) RETURN_IF_ERROR(report.cut_by);
  if (!report.cut_by.ok()) report.failing_unclaimed = 0;
  report.states = graph.size();
  return report;
}

}  // namespace ringsynth::check

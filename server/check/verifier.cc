#include "server/check/verifier.h"

#include <limits>

#include "common/ring/tuple.h"
#include "server/check/counterexample.h"
#include "server/check/starts.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth::check {
namespace {

// Sums up the starts that gather.
class CostTally {
 public:
  explicit CostTally(Objective objective) : objective_(objective) {}

  absl::Status Add(const Start& start, const std::optional<Worst>& worst) {
    std::optional<int64_t> cost;
    if (worst) {
      cost = objective_ == Objective::kMoves ? worst->moves : worst->rounds;
      worst_.moves = std::max(worst_.moves, worst->moves);
      worst_.rounds = std::max(worst_.rounds, worst->rounds);
    }
    const auto name = [&] { return ClassName(start.configuration); };
    if (start.lost) {
      return absl::InternalError(absl::StrCat("the algorithm gathers from ",
                                              BriefTuple(name()),
                                              ", which is said to be lost"));
    }
    if (cost.value_or(kUnbounded) > highest_) {
      highest_ = cost.value_or(kUnbounded);
      worst_start_ = name();
    }
    if (!misstated_ && start.stated_cost && start.stated_cost != cost) {
      misstated_ = {name(), cost, *start.stated_cost};
    }
    if (!start.least_cost) {
      least_costs_known_ = false;
      return absl::OkStatus();
    }
    const int64_t excess = cost ? *cost - *start.least_cost : kUnbounded;
    if (excess < 0) {
      return absl::InternalError(absl::StrCat(
          "the algorithm gathers from ", BriefTuple(name()), " at the cost ",
          *cost, ", below the least cost ", *start.least_cost));
    }
    if (excess > excess_) {
      excess_ = excess;
      largest_excess_ = {name(), cost, *start.least_cost};
    }
    return absl::OkStatus();
  }

  void WriteTo(Report& report) const {
    if (highest_ != kUnbounded) report.worst = worst_;
    report.worst_start = worst_start_;
    if (largest_excess_ || least_costs_known_) {
      report.optimal = !largest_excess_;
    }
    report.largest_excess = largest_excess_;
    report.first_misstated = misstated_;
  }

 private:
  static constexpr int64_t kUnbounded = std::numeric_limits<int64_t>::max();

  const Objective objective_;
  Worst worst_;
  int64_t highest_ = -1;
  std::vector<int> worst_start_;
  bool least_costs_known_ = true;
  int64_t excess_ = 0;
  std::optional<CostMismatch> largest_excess_;
  std::optional<CostMismatch> misstated_;
};

// Leaves the report undecided unless it gets to the end.
absl::Status Decide(StateGraph& graph, Objective objective, Starts starts,
                    Report& report) {
  CostTally tally(objective);
  std::vector<bool> counted;
  std::vector<Id> failing;
  RETURN_IF_ERROR(starts([&](const Start& start) -> absl::Status {
    ASSIGN_OR_RETURN(const Id id, graph.Explore(start.configuration));
    counted.resize(graph.size());
    if (counted[id]) return absl::OkStatus();
    counted[id] = true;
    ++report.starts;
    if (!graph.Fails(id)) return tally.Add(start, graph.WorstFrom(id));
    failing.push_back(id);
    return absl::OkStatus();
  }));
  if (report.starts == 0) return NoStarts();
  if (failing.empty()) {
    tally.WriteTo(report);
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
  StateGraph graph(problem.ring, problem.model.scheduler, algorithm, limits);
  Report report;
  report.cut_by = Decide(graph, problem.objective, starts, report);
  if (!IsUndecided(report.cut_by)) RETURN_IF_ERROR(report.cut_by);
  report.states = graph.size();
  return report;
}

}  // namespace ringsynth::check

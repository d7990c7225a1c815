#include "server/engines/async/least_cost.h"

#include <algorithm>

#include "server/engines/async/repair.h"

namespace ringsynth::search::async {
namespace {

// Work for each start. Neither depends on a limit.
constexpr int64_t kFirstWorkLimit = 2'500'000;
constexpr int64_t kLastWorkLimit = 40'000'000;
constexpr int kRetries = 4;

// Closes in on the least cost from both sides.
class Bisection {
 public:
  Bisection(StateSpace& space, Selection& selection, Budget& budget,
            const SolveOptions& options)
      : selection_(selection),
        options_(options),
        starts_(selection.served),
        repair_(space, budget) {
    const Catalog& catalog = space.catalog();
    std::ranges::stable_sort(starts_, {},
                             [&](ClassId id) { return catalog.LeastCost(id); });
    low_ = static_cast<int>(catalog.LeastCost(starts_.back()).value_or(0));
  }

  int low() const { return low_; }

  absl::Status Run() {
    repair_.proved().ChangeTo(selection_.algorithm);
    ASSIGN_OR_RETURN(const Result bounded, Try(kAnyCost, kLastWorkLimit));
    if (bounded != Result::kSat) return absl::OkStatus();
    for (int64_t work_limit = kFirstWorkLimit; work_limit <= kLastWorkLimit;
         work_limit *= 4) {
      // The lower bound first: it is often the answer.
      for (int floor = low_, bound = low_; floor < high_;
           bound = (floor + high_ - 1) / 2) {
        ASSIGN_OR_RETURN(const Result kind, Try(bound, work_limit));
        if (kind == Result::kUnsat) low_ = bound + 1;
        if (kind != Result::kSat) floor = bound + 1;
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<Result> Try(int bound, int64_t work_limit) {
    const auto report = [&](size_t served) {
      options_.report(
          {"least cost", static_cast<int64_t>(served), std::ssize(starts_)});
    };
    ASSIGN_OR_RETURN(Trial trial,
                     repair_.Decide(starts_, bound, work_limit, report));
    // The hardest start comes first, while it has the most freedom.
    for (int i = 0; i < kRetries && trial.result == Result::kUnknown; ++i) {
      const auto stuck = std::ranges::find(starts_, trial.core.front());
      std::rotate(starts_.begin(), stuck, stuck + 1);
      ASSIGN_OR_RETURN(trial,
                       repair_.Decide(starts_, bound, work_limit, report));
    }
    if (trial.result == Result::kSat) {
      selection_.algorithm = std::move(trial.algorithm);
      high_ = 0;
      for (const ClassId id : starts_) {
        high_ = std::max(high_, repair_.proved().WorstFrom(id).value_or(0));
      }
    }
    return trial.result;
  }

  Selection& selection_;
  const SolveOptions& options_;
  StartIds starts_;
  Repair repair_;
  int low_;              // No algorithm costs less.
  int high_ = kAnyCost;  // The selection's algorithm costs this.
};

}  // namespace

absl::Status LowerWorstCost(StateSpace& space, Selection& selection,
                            Budget& budget, const SolveOptions& options) {
  if (selection.served.empty()) return absl::OkStatus();
  Bisection bisection(space, selection, budget, options);
  if (selection.cut_by.ok()) selection.cut_by = bisection.Run();
  selection.worst_at_least = bisection.low();
  return absl::IsResourceExhausted(selection.cut_by) ? absl::OkStatus()
                                                     : selection.cut_by;
}

}  // namespace ringsynth::search::async

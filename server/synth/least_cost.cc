#include "server/synth/least_cost.h"

#include <algorithm>

#include "server/synth/repair.h"

namespace ringsynth::synth {
namespace {

// Work for each start. Neither depends on a limit.
constexpr int64_t kFirstPatience = 2'500'000;
constexpr int64_t kLastPatience = 40'000'000;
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
    ASSIGN_OR_RETURN(const Answer::Kind bounded, Try(kAnyCost, kLastPatience));
    if (bounded != Answer::Kind::kYes) return absl::OkStatus();
    for (int64_t patience = kFirstPatience; patience <= kLastPatience;
         patience *= 4) {
      // The lower bound first: it is often the answer.
      for (int floor = low_, bound = low_; floor < high_;
           bound = (floor + high_ - 1) / 2) {
        ASSIGN_OR_RETURN(const Answer::Kind kind, Try(bound, patience));
        if (kind == Answer::Kind::kNo) low_ = bound + 1;
        if (kind != Answer::Kind::kYes) floor = bound + 1;
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<Answer::Kind> Try(int bound, int64_t patience) {
    const auto report = [&](size_t served) {
      options_.report(
          {"least cost", static_cast<int64_t>(served), std::ssize(starts_)});
    };
    ASSIGN_OR_RETURN(Answer answer,
                     repair_.Decide(starts_, bound, patience, report));
    // The start that resisted comes first, while it has the most freedom.
    for (int i = 0; i < kRetries && answer.kind == Answer::Kind::kOpen; ++i) {
      const auto stuck = std::ranges::find(starts_, answer.blamed.front());
      std::rotate(starts_.begin(), stuck, stuck + 1);
      ASSIGN_OR_RETURN(answer,
                       repair_.Decide(starts_, bound, patience, report));
    }
    if (answer.kind == Answer::Kind::kYes) {
      selection_.algorithm = std::move(answer.algorithm);
      high_ = 0;
      for (const ClassId id : starts_) {
        high_ = std::max(high_, repair_.proved().WorstFrom(id).value_or(0));
      }
    }
    return answer.kind;
  }

  Selection& selection_;
  const SolveOptions& options_;
  Classes starts_;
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

}  // namespace ringsynth::synth

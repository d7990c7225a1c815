#include "server/engines/async/restarts.h"

#include <algorithm>

#include "server/engines/exact/weber.h"

namespace ringsynth::search::async {
namespace {

// The further SSYNC's optimum is above the Weber bound, the longer the way
// round that a start needs, and the likelier that others would block it.
StartIds HardestFirst(const Catalog& catalog, const StartIds& starts) {
  std::vector<std::pair<int64_t, ClassId>> ranked;
  ranked.reserve(starts.size());
  for (const ClassId id : starts) {
    const int64_t bound = Weber::Of(catalog.At(id).rep()).bound;
    ranked.emplace_back(bound - catalog.LeastCost(id).value_or(0), id);
  }
  std::ranges::sort(ranked);
  const auto ids = std::views::values(ranked);
  return {ids.begin(), ids.end()};
}

}  // namespace

absl::StatusOr<Trial> BuildAll(Builder& builder, const StartIds& starts,
                               int64_t until) {
  const StartIds wanted = HardestFirst(builder.catalog(), starts);
  for (const Builder::Effort effort : kRestarts) {
    ASSIGN_OR_RETURN(Trial trial, builder.Decide(wanted, effort, until));
    if (trial.result == Result::kSat) return trial;
  }
  return Trial{};
}

absl::Status BuildMore(Builder& builder, Builder::Effort effort,
                       const StartIds& more, StartIds& served,
                       Candidate& algorithm) {
  StartIds wanted = Joined(HardestFirst(builder.catalog(), more),
                           HardestFirst(builder.catalog(), served));
  // Reaching the work limit is dear, so ever more of the hardest go each time.
  for (int64_t others = 0; wanted.size() > served.size();) {
    ASSIGN_OR_RETURN(Trial trial, builder.Decide(wanted, effort));
    if (trial.result == Result::kSat) {
      served = std::move(wanted);
      algorithm = std::move(trial.algorithm);
      break;
    }
    std::erase(wanted, trial.core.front());
    if (trial.result == Result::kUnsat) continue;
    wanted.erase(wanted.begin(),
                 wanted.begin() + std::min(others, std::ssize(wanted) / 2));
    others = std::min(4 * others + 1, std::ssize(wanted));
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::search::async

#include "server/synth/building.h"

#include <algorithm>

#include "server/gathering/weber.h"

namespace ringsynth::synth {
namespace {

// The further SSYNC's optimum is above the Weber bound, the longer the way
// round that a start needs, and the likelier that others would block it.
Classes HardestFirst(const Catalog& catalog, const Classes& starts) {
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

absl::StatusOr<Answer> BuildAll(Builder& builder, const Classes& starts,
                                int64_t until) {
  const Classes wanted = HardestFirst(builder.catalog(), starts);
  for (const Builder::Effort effort : kBuildingRounds) {
    ASSIGN_OR_RETURN(Answer answer, builder.Decide(wanted, effort, until));
    if (answer.kind == Answer::Kind::kYes) return answer;
  }
  return Answer{};
}

absl::Status BuildMore(Builder& builder, Builder::Effort effort,
                       const Classes& more, Classes& served,
                       Candidate& algorithm) {
  Classes wanted = Joined(HardestFirst(builder.catalog(), more),
                          HardestFirst(builder.catalog(), served));
  // Running out of patience is dear, so ever more of the hardest go each time.
  for (int64_t others = 0; wanted.size() > served.size();) {
    ASSIGN_OR_RETURN(Answer answer, builder.Decide(wanted, effort));
    if (answer.kind == Answer::Kind::kYes) {
      served = std::move(wanted);
      algorithm = std::move(answer.algorithm);
      break;
    }
    std::erase(wanted, answer.blamed.front());
    if (answer.kind == Answer::Kind::kNo) continue;
    wanted.erase(wanted.begin(),
                 wanted.begin() + std::min(others, std::ssize(wanted) / 2));
    others = std::min(4 * others + 1, std::ssize(wanted));
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::synth

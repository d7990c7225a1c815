#include "server/engines/general/survey.h"

#include <algorithm>

namespace ringsynth::search::general {
namespace {

// Of an edge, and the worst that follows it. Rounds count up to the last move.
int64_t CostOf(const Edge& edge, int64_t after, Objective objective) {
  if (after == kUnlimited) return kUnlimited;
  switch (objective) {
    case Objective::kMoves:
      break;
    case Objective::kRounds:
      return after +
             (edge.turn.kind == Turn::Kind::kRound && edge.moves + after > 0);
  }
  return after + edge.moves;
}

}  // namespace

Survey Survey::Of(const Space& space, absl::Span<const Atom> starts,
                  absl::FunctionRef<bool(Atom)> chosen, Objective objective,
                  SpaceComponents& components) {
  Survey survey;
  absl::flat_hash_map<Atom, int64_t> worst;
  const auto passes = [&](const Space::Node&, const Edge& edge) {
    return chosen(edge.option) && space[edge.to].kind == Space::Kind::kState &&
           !space[edge.to].watching;
  };
  const auto sum_up = [&](absl::Span<const Atom> members) {
    int64_t cost = 0;
    std::vector<const Edge*> inner;
    for (const Atom member : members) {
      for (const Edge& edge : space[member].edges) {
        if (!passes(space[member], edge)) continue;
        if (edge.option != kTrue) survey.options.push_back(edge.option);
        if (components.PlaceOf(edge.to) >= 0) {
          inner.push_back(&edge);
        } else {
          cost = std::max(cost, CostOf(edge, worst.at(edge.to), objective));
        }
      }
    }
    for (const Edge* edge : inner) {
      if (CostOf(*edge, cost, objective) > cost) cost = kUnlimited;
    }
    for (const Atom member : members) worst[member] = cost;
    return true;
  };
  components.Reset();
  for (const Atom start : starts) {
    for (const Edge& edge : space[start].edges) {
      if (!passes(space[start], edge)) continue;
      components.From(edge.to, passes, sum_up);
      const int64_t cost = worst.at(edge.to);
      const bool bounded =
          cost < kUnlimited && !IsPerpetual(space.model().task);
      survey.costs.push_back(bounded ? std::optional(cost) : std::nullopt);
    }
  }
  Options& options = survey.options;
  std::ranges::sort(options);
  options.erase(std::unique(options.begin(), options.end()), options.end());
  return survey;
}

}  // namespace ringsynth::search::general

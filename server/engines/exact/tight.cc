#include "server/engines/exact/tight.h"

#include "server/engines/exact/tight_moves.h"
#include "server/engines/exact/tight_rounds.h"
#include "server/engines/exact/weber.h"

namespace ringsynth {

int64_t LowerBound(Objective objective, const Configuration& configuration) {
  return objective == Objective::kMoves ? Weber::Of(configuration).bound
                                        : Radius(configuration);
}

Tightness TightnessOf(const Problem& problem, const ConfigClass& of) {
  if (LostBySymmetry(of.symmetry())) return Tightness::kLost;
  const bool tight = problem.objective == Objective::kMoves
                         ? TightInMoves(of, problem.model.scheduler)
                         : TightInRounds(of);
  return tight ? Tightness::kTight : Tightness::kOpen;
}

std::optional<absl::StatusOr<Choice>> ProvedChoice(const Problem& problem,
                                                   const ConfigClass& of) {
  const Tightness tightness = TightnessOf(problem, of);
  if (tightness == Tightness::kOpen) return std::nullopt;
  if (tightness == Tightness::kLost) return Choice::Lost(of.rep());
  if (problem.objective == Objective::kRounds) return FewestRounds(of);
  return FewestMoves(of);
}

}  // namespace ringsynth

#include "server/game/tight.h"

#include "server/game/tight_moves.h"
#include "server/game/tight_rounds.h"
#include "server/game/weber.h"

namespace ringsynth {

int64_t LowerBound(Objective objective, const Configuration& configuration) {
  return objective == Objective::kMoves ? Weber::Of(configuration).bound
                                        : Radius(configuration);
}

Standing StandingOf(const Problem& problem, const ConfigClass& of) {
  if (LostBySymmetry(of.symmetry())) return Standing::kLost;
  const bool tight = problem.objective == Objective::kMoves
                         ? TightInMoves(of, problem.scheduler)
                         : TightInRounds(of);
  return tight ? Standing::kTight : Standing::kOpen;
}

std::optional<absl::StatusOr<Choice>> ProvedChoice(const Problem& problem,
                                                   const ConfigClass& of) {
  const Standing standing = StandingOf(problem, of);
  if (standing == Standing::kOpen) return std::nullopt;
  if (standing == Standing::kLost) return Choice::Lost(of.rep());
  if (problem.objective == Objective::kRounds) return FewestRounds(of);
  return FewestMoves(of);
}

}  // namespace ringsynth

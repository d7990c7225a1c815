#include "server/engines/solve.h"

#include "server/engines/async/synthesis.h"
#include "server/engines/exact/solver.h"
#include "server/engines/general/rulebook.h"
#include "server/engines/general/synthesis.h"
#include "server/engines/resolve.h"

namespace ringsynth {

absl::StatusOr<int64_t> AdmitSolve(const SolutionKey& key, const Limits& game,
                                   const Limits& synthesis) {
  const Problem& problem = key.problem;
  if (key.engine == Engine::kExact) return Admit(problem, game);
  if (key.engine == Engine::kGeneral) {
    ASSIGN_OR_RETURN(const auto instance, InstanceOf(problem));
    RETURN_IF_ERROR(search::general::Admit(instance, synthesis));
  } else {
    RINGSYNTH_CHECK(key.engine == Engine::kAsync);
    RETURN_IF_ERROR(search::async::Admit(problem.ring, synthesis));
    RETURN_IF_ERROR(Admit(problem.Synchronous(), game).status());
  }
  // Nothing foretells what a SAT search takes, so it is held to this instead.
  return synthesis.memory_bytes;
}

absl::StatusOr<SolutionPtr> SolveKey(const SolutionKey& key,
                                     const Limits& synthesis,
                                     const SolveOptions& options) {
  const Problem& problem = key.problem;
  if (key.engine == Engine::kExact) return Shared(Solve(problem, options));
  if (key.engine == Engine::kAsync)
    return Shared(search::async::Synthesize(problem, synthesis, options));
  ASSIGN_OR_RETURN(const auto instance, InstanceOf(problem));
  ASSIGN_OR_RETURN(auto findings,
                   search::general::Synthesize(instance, synthesis, options));
  return std::make_shared<const Rulebook>(problem, std::move(findings));
}

absl::StatusOr<std::string> EvidenceFor(const SolutionKey& key,
                                        const Limits& synthesis) {
  if (key.engine == Engine::kAsync)
    return search::async::Refute(key.problem, synthesis);
  ASSIGN_OR_RETURN(const auto instance, InstanceOf(key.problem));
  return search::general::Refute(instance, synthesis);
}

}  // namespace ringsynth

#include "server/serving/solvers.h"

#include "server/gathering/solver.h"
#include "server/synth/synthesis.h"

namespace ringsynth {

absl::StatusOr<int64_t> AdmitAny(const Problem& problem, const Limits& limits,
                                 const Limits& async_limits) {
  ASSIGN_OR_RETURN(const Engine engine, EngineFor(problem));
  switch (engine) {
    case Engine::kGame:
      return Admit(problem, limits);
    case Engine::kSat:
      break;
  }
  RETURN_IF_ERROR(synth::Admit(problem.ring, async_limits));
  RETURN_IF_ERROR(Admit(problem.Synchronous(), limits).status());
  // Nothing foretells what a SAT search takes, so it is held to this instead.
  return async_limits.memory_bytes;
}

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const Limits& async_limits,
                                     const SolveOptions& options) {
  switch (EngineOf(problem)) {
    case Engine::kGame:
      return Shared(Solve(problem, options));
    case Engine::kSat:
      break;
  }
  return Shared(synth::Synthesize(problem, async_limits, options));
}

}  // namespace ringsynth

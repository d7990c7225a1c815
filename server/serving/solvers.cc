#include "server/serving/solvers.h"

#include "server/gathering/solver.h"
#include "server/synth/synthesis.h"

namespace ringsynth {

absl::StatusOr<int64_t> AdmitAny(const Problem& problem,
                                 const SolveLimits& limits,
                                 const synth::Limits& async_limits) {
  if (problem.scheduler != Scheduler::kAsync) return Admit(problem, limits);
  RETURN_IF_ERROR(synth::Admit(problem.ring, async_limits));
  RETURN_IF_ERROR(Admit(problem.Synchronous(), limits).status());
  // Nothing foretells what a SAT search takes, so it is held to this instead.
  return async_limits.bytes;
}

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const synth::Limits& async_limits,
                                     const SolveOptions& options) {
  return problem.scheduler == Scheduler::kAsync
             ? Shared(synth::Synthesize(problem, async_limits, options))
             : Shared(Solve(problem, options));
}

}  // namespace ringsynth

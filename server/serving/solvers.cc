#include "server/serving/solvers.h"

#include "server/gathering/solver.h"
#include "server/solution/rulebook.h"
#include "server/synth/general/synthesis.h"
#include "server/synth/synthesis.h"
#include "server/table_free/table_free.h"

namespace ringsynth {

absl::StatusOr<int64_t> AdmitAny(const Problem& problem, const Limits& limits,
                                 const Limits& async_limits) {
  switch (EngineOf(problem)) {
    case Engine::kGame:
      return Admit(problem, limits);
    case Engine::kTableFree:
      return BadInput("the table-free strategy has no search or solve");
    case Engine::kGeneral: {
      ASSIGN_OR_RETURN(const auto question, QuestionOf(problem));
      RETURN_IF_ERROR(synth::general::Admit(question, async_limits));
      return async_limits.memory_bytes;
    }
    case Engine::kSat:
      break;
  }
  if (const absl::Status refusal = synth::Admit(problem.ring, async_limits);
      !refusal.ok()) {
    return OverLimit(refusal.message(),
                     "; the table-free strategy (--method table-free) serves "
                     "any ring, though not every start");
  }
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
    case Engine::kTableFree:
      return std::make_shared<const TableFree>(problem);
    case Engine::kGeneral: {
      ASSIGN_OR_RETURN(const auto question, QuestionOf(problem));
      ASSIGN_OR_RETURN(auto answer, synth::general::Synthesize(
                                        question, async_limits, options));
      return std::make_shared<const Rulebook>(problem, std::move(answer));
    }
    case Engine::kSat:
      break;
  }
  return Shared(synth::Synthesize(problem, async_limits, options));
}

}  // namespace ringsynth

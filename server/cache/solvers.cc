#include "server/cache/solvers.h"

#include "server/async/synthesis.h"
#include "server/cache/arena_file.h"
#include "server/cache/plan_file.h"
#include "server/game/solver.h"

namespace ringsynth {
namespace {

template <typename Solved>
absl::StatusOr<SolutionPtr> Shared(absl::StatusOr<Solved> solved) {
  RETURN_IF_ERROR(solved.status());
  return std::make_shared<const Solved>(*std::move(solved));
}

}  // namespace

absl::StatusOr<int64_t> AdmitAny(const Problem& problem,
                                 const SolveLimits& limits,
                                 const async::Limits& async_limits) {
  if (problem.scheduler != Scheduler::kAsync) return Admit(problem, limits);
  RETURN_IF_ERROR(async::Admit(problem.ring, async_limits));
  RETURN_IF_ERROR(Admit(problem.Synchronous(), limits).status());
  // Nothing foretells what a SAT search takes, so it is held to this instead.
  return async_limits.bytes;
}

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const async::Limits& async_limits,
                                     const SolveOptions& options) {
  return problem.scheduler == Scheduler::kAsync
             ? Shared(async::Synthesize(problem, async_limits, options))
             : Shared(Solve(problem, options));
}

std::string FileStem(const Problem& problem) {
  if (problem.scheduler != Scheduler::kAsync) return StrategyId(problem);
  return absl::StrCat(problem.Key(), "-a", async::kSearchRules);
}

std::string Encode(const Solution& solution) {
  const auto* plan = dynamic_cast<const async::Plan*>(&solution);
  return plan ? EncodePlan(*plan)
              : EncodeArena(dynamic_cast<const Arena&>(solution));
}

absl::StatusOr<SolutionPtr> Decode(absl::string_view bytes,
                                   std::shared_ptr<const void> owner) {
  return IsPlanFile(bytes) ? Shared(DecodePlan(bytes))
                           : Shared(DecodeArena(bytes, std::move(owner)));
}

absl::StatusOr<Problem> ProblemInFile(
    absl::FunctionRef<absl::StatusOr<std::string>(size_t)> read) {
  ASSIGN_OR_RETURN(std::string bytes, read(kArenaHeaderBytes));
  if (!IsPlanFile(bytes)) return ProblemInHeader(bytes);
  ASSIGN_OR_RETURN(bytes, read(PlanProblemBytes(bytes)));
  return ProblemInPlan(bytes);
}

}  // namespace ringsynth

#include "server/serving/sources.h"

#include "server/engines/resolve.h"

namespace ringsynth {
namespace {

absl::Status StillSolving(const SolutionKey& key) {
  return Advised(
      Because(Reason::kSolving,
              absl::DeadlineExceededError(
                  key.Text() +
                  " is being solved, which may take minutes and is done once")),
      WithoutSolve(key));
}

}  // namespace

std::string SolvingNotice(const SolutionKey& key) {
  return std::string(StillSolving(key).message());
}

absl::StatusOr<bool> StartSolve(const Sources& sources,
                                const SolutionCache::Order& order,
                                const Asker& asker) {
  if (asker.may_solve) return sources.cache.Start(order);
  return Advised(absl::PermissionDeniedError("a solve needs the role solve"),
                 WithoutSolve(order.key));
}

absl::StatusOr<SolutionPtr> AwaitSolve(const Sources& sources,
                                       const SolutionCache::Order& order,
                                       const Asker& asker) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, sources.waiters.Enter());
  absl::StatusOr<SolutionPtr> solution =
      sources.cache.Get(order, asker.stop, nullptr, asker.until);
  if (!absl::IsDeadlineExceeded(solution.status())) return solution;
  return StillSolving(order.key);
}

}  // namespace ringsynth

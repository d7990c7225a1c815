#include "server/rpc/backend.h"

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/wire/wire.h"
#include "server/cache/priority.h"

namespace ringsynth {

Backend::Backend(ArenaCache& cache, const Limits& limits)
    : cache_(cache),
      limits_(limits),
      jobs_("jobs", "--max-jobs", limits.max_jobs, limits.max_queued),
      searches_("local searches", "--max-searches", limits.max_searches,
                limits.max_queued),
      move_streams_("move streams", "--max-streams", limits.max_streams),
      move_waiters_("queries that wait for a solve", "--max-waiters",
                    limits.max_waiters),
      long_calls_("long calls", "--max-waiters", limits.max_waiters),
      sources_{cache, searches_, move_waiters_, limits.search_limit} {}

absl::StatusOr<ArenaPtr> Backend::ArenaFor(const Call& call,
                                           const Problem& problem,
                                           const ArenaCache::Report& report) {
  if (call.role >= Role::kSolve) return cache_.Get(problem, call.stop, report);
  if (ArenaPtr arena = cache_.Find(problem)) return arena;
  return Require(call.role, Role::kSolve, "solving " + problem.Key());
}

absl::Status Backend::RunJob(const Call& call,
                             absl::FunctionRef<absl::Status()> work) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, jobs_.Enter(call.stop));
  return RunAtLowPriority(work);
}

int Backend::MostBlockedThreads() const {
  return limits_.max_jobs + limits_.max_searches + 2 * limits_.max_queued +
         limits_.max_streams + 2 * limits_.max_waiters;
}

absl::StatusOr<Problem> ServedProblem(const v1::Problem& problem,
                                      absl::string_view pinned_id) {
  ASSIGN_OR_RETURN(const Problem parsed, FromWire(problem));
  if (parsed.scheduler == Scheduler::kAsync) {
    return absl::UnimplementedError(
        "scheduler is async; strategies are synthesized for fsync and ssync");
  }
  if (!pinned_id.empty() && pinned_id != StrategyId(parsed)) {
    return absl::FailedPreconditionError(
        absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                     "; this server has \"", StrategyId(parsed), "\""));
  }
  return parsed;
}

}  // namespace ringsynth

#include "server/rpc/backend.h"

#include "common/base/status.h"
#include "server/serving/priority.h"

namespace ringsynth {

Backend::Backend(SolutionCache& cache, AlgorithmStore& algorithms,
                 const Capacity& capacity)
    : cache_(cache),
      capacity_(capacity),
      jobs_("jobs", "--max-jobs", capacity.max_jobs, capacity.max_queued),
      searches_("local searches", "--max-searches", capacity.max_searches,
                capacity.max_queued),
      move_streams_("move streams", "--max-streams", capacity.max_streams),
      move_waiters_("queries that wait for a solve", "--max-waiters",
                    capacity.max_waiters),
      long_calls_("long calls", "--max-waiters", capacity.max_waiters),
      sources_{cache, algorithms, searches_, move_waiters_,
               capacity.search_limit} {}

Limits Backend::JobLimits(const Call& call) const {
  return {.memory_bytes = capacity_.job_memory_bytes,
          .threads = cache_.limits().threads,
          .stop = [&call] { return call.stop(); }};
}

Limits Backend::SearchLimits(const Call& call) const {
  return {.work = capacity_.search_limit,
          .stop = [&call] { return call.stop(); }};
}

absl::Status Backend::RunJob(const Call& call,
                             absl::FunctionRef<absl::Status()> work) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, jobs_.Enter(call.stop));
  return RunAtLowPriority(work);
}

int Backend::MostBlockedThreads() const {
  return capacity_.max_jobs + capacity_.max_searches +
         2 * capacity_.max_queued + capacity_.max_streams +
         2 * capacity_.max_waiters;
}

}  // namespace ringsynth

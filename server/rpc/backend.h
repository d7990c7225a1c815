#pragma once

#include "server/rpc/call.h"
#include "server/serving/served_strategy.h"

namespace ringsynth {

// What all handlers share: the stores, and the limits on concurrent work.
class Backend {
 public:
  struct Capacity {
    int max_jobs = 2;
    int64_t job_memory_bytes = 512 << 20;
    int max_queued = 16;
    int max_searches = 2;
    int64_t search_limit = LocalSearch::kDefaultWorkLimit;
    int max_streams = 256;
    int max_waiters = 64;
    absl::Duration proof_time = absl::Minutes(10);
  };

  Backend(SolutionCache& cache, AlgorithmStore& algorithms,
          const Capacity& capacity);

  SolutionCache& cache() { return cache_; }
  const Capacity& capacity() const { return capacity_; }
  // What one job may use. They must not outlive `call`.
  Limits JobLimits(const Call& call) const;
  // Likewise, one local search.
  Limits SearchLimits(const Call& call) const;

  const Sources& sources() const { return sources_; }
  AlgorithmStore& algorithms() { return sources_.algorithms; }

  // Runs heavy work other than a solve in its turn, at low priority, and waits
  // for it. The work keeps itself within JobLimits().
  absl::Status RunJob(const Call& call, absl::FunctionRef<absl::Status()> work);

  // Robots have gates of their own, so that nobody else can use them up.
  Gate& move_streams() { return move_streams_; }
  // For every other call that may wait or stream for long.
  Gate& long_calls() { return long_calls_; }
  const Gate& jobs() const { return jobs_; }

  // The most threads that calls can hold by waiting.
  int MostBlockedThreads() const;

 private:
  SolutionCache& cache_;
  const Capacity capacity_;
  Gate jobs_;
  Gate searches_;
  Gate move_streams_;
  Gate move_waiters_;
  Gate long_calls_;
  const Sources sources_;
};

}  // namespace ringsynth

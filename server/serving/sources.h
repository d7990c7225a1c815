// Where the answers to a call come from, and who is asking.
#pragma once

#include "absl/time/time.h"
#include "server/engines/exact/local_search.h"
#include "server/serving/gate.h"
#include "server/serving/solution_cache.h"
#include "server/store/algorithm_store.h"

namespace ringsynth {

struct Sources {
  SolutionCache& cache;
  AlgorithmStore& algorithms;
  Gate& searches;  // For the longer local searches.
  Gate& waiters;   // For queries that wait for a solve.
  int64_t search_limit = LocalSearch::kDefaultWorkLimit;
};

struct Asker {
  bool may_solve = true;
  StopCheck stop = NeverStop;
  // The last moment at which it can still be told why it gets no answer.
  absl::Time until = absl::InfiniteFuture();
};

// Sentences for someone who waits for this solve.
std::string SolvingNotice(const SolutionKey& key);

// For queries: the solve goes on whether or not anyone waits, so that a retry
// finds it done. Returns false if it has to wait for others.
absl::StatusOr<bool> StartSolve(const Sources& sources,
                                const SolutionCache::Order& order,
                                const Asker& asker);
absl::StatusOr<SolutionPtr> AwaitSolve(const Sources& sources,
                                       const SolutionCache::Order& order,
                                       const Asker& asker);

}  // namespace ringsynth

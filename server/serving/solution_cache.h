#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <thread>
#include <vector>

#include "server/serving/solvers.h"
#include "server/store/resident_solutions.h"
#include "server/store/solution_store.h"
#include "server/synth/synthesis.h"

namespace ringsynth {

// Solved arenas by settled problem, and the solves that make them. Thread-safe.
// No lock is held while solving or reading the disk, and failures are never
// cached. A solution that a limit cut short stays in memory only.
class SolutionCache {
 public:
  struct Options {
    Limits limits = DefaultGameLimits();
    int max_solves = 4;
    int max_queued = 16;
    SolutionStore* store = nullptr;  // Optional; must outlive the cache.
    Limits async = synth::DefaultLimits();
  };

  enum class State { kQueued, kSolving, kReady, kStored };

  struct Listing {
    Problem problem;
    State state;
    int64_t bytes;
    bool pinned = false;
    int waiters = 0;
    SolutionPtr solution;  // If it is ready.
  };

  struct Counts {
    int64_t memory_hits = 0;
    int64_t disk_hits = 0;
    int64_t solves_done = 0;
    int64_t solves_stopped = 0;
    int64_t evictions = 0;
    int64_t solving = 0;
    int64_t queued = 0;
    int64_t arenas = 0;
    int64_t used_bytes = 0;
  };

  using Report = std::function<void(const Progress&)>;

  explicit SolutionCache(const Options& options);
  ~SolutionCache();

  // From memory or disk; null if it would take a solve.
  SolutionPtr Find(const Problem& problem);

  // Finds it, or else starts or joins its solve and waits. A solve stops when
  // its last waiter does, unless Start wanted it too. `report` is called on
  // this thread.
  absl::StatusOr<SolutionPtr> Get(const Problem& problem, const StopCheck& stop,
                                  const Report& report = nullptr);

  // Has the problem solved whether or not anyone waits. Returns false if the
  // solve has to wait for others.
  absl::StatusOr<bool> Start(const Problem& problem);

  // Gets it, and exempts it from eviction.
  absl::Status Pin(const Problem& problem, const StopCheck& stop);

  // Drops it from memory and disk, or stops its solve; no load or save that
  // had begun brings it back. False if it is unknown.
  absl::StatusOr<bool> Evict(const Problem& asked);

  // Fails every solve, and any later one, with UNAVAILABLE.
  void StopSolving();

  std::vector<Listing> List() const;
  Counts counts() const;
  const Limits& limits() const { return options_.limits; }
  const Limits& async_limits() const { return options_.async; }

 private:
  struct Solving;
  using SolvingPtr = std::shared_ptr<Solving>;

  // These four need `mutex_`.
  absl::StatusOr<SolvingPtr> Join(const Problem& problem, int64_t peak_bytes);
  void Dispatch();
  void Finish(const SolvingPtr& solving, absl::StatusOr<SolutionPtr> result);
  SolutionPtr InMemory(const Problem& problem);

  absl::StatusOr<bool> RemoveFile(const Problem& problem);
  void Work();
  absl::StatusOr<SolutionPtr> Run(Solving& solving) const;

  const Options options_;
  mutable std::mutex mutex_;
  std::condition_variable work_ready_;
  ResidentSolutions resident_;
  std::map<Problem, SolvingPtr> unfinished_;
  std::deque<SolvingPtr> queue_;
  std::deque<SolvingPtr>
      dispatched_;  // Have a place and memory; need a worker.
  Counts counts_;
  // Counts calls of Evict, so that a load can tell that one overtook it.
  int64_t evict_calls_ = 0;
  // Saves share it, and Evict takes it to remove a file. Never with `mutex_`.
  mutable std::shared_mutex saving_;
  bool stopping_ = false;
  std::vector<std::jthread> workers_;
};

}  // namespace ringsynth

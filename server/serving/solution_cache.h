#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <shared_mutex>
#include <thread>
#include <vector>

#include "absl/time/time.h"
#include "server/engines/async/synthesis.h"
#include "server/engines/solve.h"
#include "server/store/resident_solutions.h"
#include "server/store/solution_store.h"

namespace ringsynth {

// Solutions by key, and the solves that make them. Thread-safe.
// No lock is held while solving or reading the disk, and failures are never
// cached. A solution that a limit cut short stays in memory only.
class SolutionCache {
 public:
  struct Options {
    Limits limits = DefaultGameLimits();
    int max_solves = 4;
    int max_queued = 16;
    SolutionStore* store = nullptr;  // Optional; must outlive the cache.
    Limits synthesis = search::async::DefaultLimits();
  };

  enum class State { kQueued, kSolving, kReady, kStored };

  struct Listing {
    SolutionKey key;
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
    int64_t solutions = 0;
    int64_t used_bytes = 0;
  };

  using Report = std::function<void(const Progress&)>;

  // A solve that is wanted.
  struct Order {
    friend auto operator<=>(const Order&, const Order&) = default;

    SolutionKey key;
    // Higher limits than the default ones are not to be used. If those cut the
    // search, it fails, and WasCut() says so.
    bool within_defaults = false;
  };

  explicit SolutionCache(const Options& options);
  ~SolutionCache();

  // From memory or disk; null if it would take a solve.
  SolutionPtr Find(const SolutionKey& key);

  // Makes its file the last that the disk budget removes.
  void MarkUsed(const SolutionKey& key);

  // Finds it, or else starts or joins its solve and waits. A solve stops when
  // its last waiter does, unless Start wanted it too. `report` is called on
  // this thread. At `until` it fails with DEADLINE_EXCEEDED.
  absl::StatusOr<SolutionPtr> Get(const Order& order, const StopCheck& stop,
                                  const Report& report = nullptr,
                                  absl::Time until = absl::InfiniteFuture());

  // Has it solved whether or not anyone waits. Returns false if the
  // solve has to wait for others.
  absl::StatusOr<bool> Start(const Order& order);

  // The default limits have cut the ASYNC search for it. That is kept on disk,
  // so ask after Find().
  bool WasCut(const SolutionKey& key) const;
  bool IsSolving(const SolutionKey& key) const;

  // Gets it, and exempts it from eviction.
  absl::Status Pin(const SolutionKey& key, const StopCheck& stop);

  // Drops it from memory and disk, or stops its solve; no load or save that
  // had begun brings it back. False if it is unknown.
  absl::StatusOr<bool> Evict(const SolutionKey& key);

  // Fails every solve, and any later one, with UNAVAILABLE.
  void StopSolving();

  std::vector<Listing> List() const;
  Counts counts() const;
  SolutionStore* store() const { return options_.store; }
  const Limits& limits() const { return options_.limits; }
  const Limits& synthesis_limits() const { return options_.synthesis; }

 private:
  struct Solving;
  using SolvingPtr = std::shared_ptr<Solving>;

  // These four need `mutex_`.
  absl::StatusOr<SolvingPtr> Join(Order order, int64_t peak_bytes);
  void Dispatch();
  void Finish(const SolvingPtr& solving, absl::StatusOr<SolutionPtr> result);
  SolutionPtr InMemory(const SolutionKey& key);

  absl::StatusOr<bool> RemoveFile(const SolutionKey& key);
  void Work();
  absl::StatusOr<SolutionPtr> Run(Solving& solving);
  absl::StatusOr<SolutionPtr> SolveAndSave(Solving& solving,
                                           const SolveOptions& options);
  // Not below the default ones, so that a cut here is a cut there.
  bool HasDefaultLimitsOrMore() const;

  const Options options_;
  mutable std::mutex mutex_;
  std::condition_variable work_ready_;
  ResidentSolutions resident_;
  std::map<Order, SolvingPtr> unfinished_;
  std::set<SolutionKey> cut_;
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

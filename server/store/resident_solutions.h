#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <memory>

#include "server/solution/solution.h"

namespace ringsynth {

// The solutions in memory, and the budget that they share with running solves.
// The caller serializes access; the pointers handed out may go anywhere.
class ResidentSolutions {
 public:
  using Clock = std::chrono::steady_clock;

  struct Entry {
    SolutionPtr solution;
    bool pinned = false;
    Clock::time_point used;
    Clock::time_point marked_on_disk;
  };

  explicit ResidentSolutions(int64_t budget_bytes)
      : budget_bytes_(budget_bytes) {}

  // Null if absent. Counts as a use.
  Entry* Use(const SolutionKey& key);

  // Keeps the solution if room can be made. Kept or not, it counts against the
  // budget until its last reader lets go.
  SolutionPtr Add(const SolutionPtr& solution);

  bool Erase(const SolutionKey& key) { return entries_.erase(key) > 0; }

  // Sets memory aside for a solve, if evicting the least recently used makes
  // room. If not, nothing is evicted.
  bool Reserve(int64_t bytes);
  void Release(int64_t bytes) { *used_bytes_ -= bytes; }

  const std::map<SolutionKey, Entry>& entries() const { return entries_; }
  int64_t used_bytes() const { return *used_bytes_; }
  int64_t pinned_bytes() const;
  int64_t evictions() const { return evictions_; }

 private:
  const int64_t budget_bytes_;
  const std::shared_ptr<std::atomic<int64_t>> used_bytes_ =
      std::make_shared<std::atomic<int64_t>>(0);
  std::map<SolutionKey, Entry> entries_;
  int64_t evictions_ = 0;
};

}  // namespace ringsynth

#pragma once

#include <atomic>
#include <filesystem>
#include <mutex>
#include <vector>

#include "common/base/file.h"
#include "server/solution/solution.h"

namespace ringsynth {

// Solved solutions in a folder that several processes may share. Thread-safe.
//
// Every change is one rename or one removal, so no process waits for another.
// Trouble is logged and costs only persistence.
class SolutionStore {
 public:
  struct Entry {
    SolutionKey key;
    int64_t bytes;
  };

  struct Counts {
    std::atomic<int64_t> damaged_files = 0;
    std::atomic<int64_t> failed_writes = 0;
    // For the budget, within an hour of their last use.
    std::atomic<int64_t> fresh_files_removed = 0;
  };

  SolutionStore(std::filesystem::path folder, int64_t budget_bytes);

  // Null if there is none. Sets a damaged file aside, and leaves one of a newer
  // version alone.
  SolutionPtr Load(const SolutionKey& key);

  // Atomic and durable. Makes room by removing the least recently used. The
  // solution must be complete.
  void Save(const Solution& solution);

  // These two are for a caller whose work is lost unless it is stored.
  absl::Status CheckWritable() const;
  absl::Status Ensure(const Solution& solution);

  void MarkUsed(const SolutionKey& key);

  // Remembers that the default limits cut the search for this key, until it is
  // removed.
  void MarkCut(const SolutionKey& key);
  bool WasCut(const SolutionKey& key) const;

  // Whether a file was removed; an error if one is there and cannot be.
  absl::StatusOr<bool> Remove(const SolutionKey& key);

  std::vector<Entry> List() const;
  const Counts& counts() const { return counts_; }

 private:
  std::filesystem::path PathOf(const SolutionKey& key) const;
  std::filesystem::path CutPathOf(const SolutionKey& key) const;
  absl::Status Publish(const Solution& solution);
  void MakeRoom(int64_t bytes);
  void SetAside(const std::filesystem::path& path, int opened);

  const std::filesystem::path folder_;
  const int64_t budget_bytes_;
  const int64_t most_bytes_to_read_;
  Counts counts_;
  std::mutex mutex_;
  int64_t saves_until_look_ = 0;
  int64_t bytes_until_look_ = 0;
};

}  // namespace ringsynth

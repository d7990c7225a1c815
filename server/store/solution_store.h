#pragma once

#include <atomic>
#include <filesystem>
#include <vector>

#include "common/base/file.h"
#include "server/solution/solution.h"

namespace ringsynth {

// Solved arenas in a folder that several processes may share. Thread-safe.
//
// Nothing here fails its caller: trouble is logged and costs only persistence.
class SolutionStore {
 public:
  struct Entry {
    Problem problem;
    int64_t bytes;
  };

  struct Counts {
    std::atomic<int64_t> damaged_files = 0;
    std::atomic<int64_t> failed_writes = 0;
  };

  SolutionStore(std::filesystem::path folder, int64_t budget_bytes);

  // Null if there is none. Sets a damaged file aside, and leaves one of a newer
  // version alone.
  SolutionPtr Load(const Problem& problem);

  // Atomic and durable. Makes room by removing the least recently used. The
  // solution must be complete.
  void Save(const Solution& arena);

  void MarkUsed(const Problem& problem);

  // Whether a file was removed; an error if it is there and cannot be.
  absl::StatusOr<bool> Remove(const Problem& problem);

  std::vector<Entry> List() const;
  const Counts& counts() const { return counts_; }

 private:
  std::filesystem::path PathOf(const Problem& problem) const;
  // Every change to the folder is made under this lock.
  absl::StatusOr<Descriptor> Lock() const;
  absl::Status Publish(const Solution& arena);
  void MakeRoom(int64_t bytes);
  void SetAside(const std::filesystem::path& path, int opened);

  const std::filesystem::path folder_;
  const int64_t budget_bytes_;
  Counts counts_;
};

}  // namespace ringsynth

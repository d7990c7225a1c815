#include "server/store/resident_solutions.h"

#include <algorithm>
#include <vector>

namespace ringsynth {
namespace {

// With the map's node and the shared pointers' blocks.
int64_t Charge(const Solution& solution) { return solution.bytes() + 512; }

}  // namespace

ResidentSolutions::Entry* ResidentSolutions::Use(const SolutionKey& key) {
  const auto found = entries_.find(key);
  if (found == entries_.end()) return nullptr;
  found->second.used = Clock::now();
  return &found->second;
}

SolutionPtr ResidentSolutions::Add(const SolutionPtr& solution) {
  if (const Entry* entry = Use(solution->key())) return entry->solution;
  const int64_t bytes = Charge(*solution);
  const bool fits = Reserve(bytes);
  if (!fits) *used_bytes_ += bytes;
  SolutionPtr shared(
      solution.get(),
      [owner = solution, bytes, used = used_bytes_](const Solution*) mutable {
        owner.reset();
        *used -= bytes;
      });
  const Clock::time_point now = Clock::now();
  if (fits) entries_[shared->key()] = {shared, false, now, now};
  return shared;
}

bool ResidentSolutions::Reserve(int64_t bytes) {
  int64_t lacking = *used_bytes_ + bytes - budget_bytes_;
  if (lacking > 0) {
    std::vector<const Entry*> idle;
    for (const auto& [key, entry] : entries_) {
      // Evicting one that is being read would free nothing.
      if (!entry.pinned && entry.solution.use_count() == 1)
        idle.push_back(&entry);
    }
    std::ranges::sort(idle, {}, &Entry::used);
    size_t victims = 0;
    while (lacking > 0 && victims < idle.size()) {
      lacking -= Charge(*idle[victims++]->solution);
    }
    if (lacking > 0) return false;
    for (size_t i = 0; i < victims; ++i, ++evictions_) {
      Erase(SolutionKey(idle[i]->solution->key()));
    }
  }
  *used_bytes_ += bytes;
  return true;
}

int64_t ResidentSolutions::pinned_bytes() const {
  int64_t bytes = 0;
  for (const auto& [key, entry] : entries_) {
    if (entry.pinned) bytes += Charge(*entry.solution);
  }
  return bytes;
}

}  // namespace ringsynth

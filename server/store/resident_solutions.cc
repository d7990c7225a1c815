#include "server/store/resident_solutions.h"

#include <algorithm>
#include <vector>

namespace ringsynth {
namespace {

// With the map's node and the shared pointers' blocks.
int64_t Charge(const Solution& arena) { return arena.bytes() + 512; }

}  // namespace

ResidentSolutions::Entry* ResidentSolutions::Use(const Problem& problem) {
  const auto found = entries_.find(problem);
  if (found == entries_.end()) return nullptr;
  found->second.used = Clock::now();
  return &found->second;
}

SolutionPtr ResidentSolutions::Add(const SolutionPtr& arena) {
  if (const Entry* entry = Use(arena->problem())) return entry->arena;
  const int64_t bytes = Charge(*arena);
  const bool fits = Reserve(bytes);
  if (!fits) *used_bytes_ += bytes;
  SolutionPtr shared(arena.get(), [owner = arena, bytes, used = used_bytes_](
                                      const Solution*) mutable {
    owner.reset();
    *used -= bytes;
  });
  const Clock::time_point now = Clock::now();
  if (fits) entries_[shared->problem()] = {shared, false, now, now};
  return shared;
}

bool ResidentSolutions::Reserve(int64_t bytes) {
  int64_t lacking = *used_bytes_ + bytes - budget_bytes_;
  if (lacking > 0) {
    std::vector<const Entry*> idle;
    for (const auto& [problem, entry] : entries_) {
      // Evicting one that is being read would free nothing.
      if (!entry.pinned && entry.arena.use_count() == 1) idle.push_back(&entry);
    }
    std::ranges::sort(idle, {}, &Entry::used);
    size_t victims = 0;
    while (lacking > 0 && victims < idle.size()) {
      lacking -= Charge(*idle[victims++]->arena);
    }
    if (lacking > 0) return false;
    for (size_t i = 0; i < victims; ++i, ++evictions_) {
      Erase(Problem(idle[i]->arena->problem()));
    }
  }
  *used_bytes_ += bytes;
  return true;
}

int64_t ResidentSolutions::pinned_bytes() const {
  int64_t bytes = 0;
  for (const auto& [problem, entry] : entries_) {
    if (entry.pinned) bytes += Charge(*entry.arena);
  }
  return bytes;
}

}  // namespace ringsynth

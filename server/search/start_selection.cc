// Every algorithm leaves out a start of each conflict. So leave out as few as
// meet all the known ones: the rest have an algorithm, or a new conflict.
#include "server/search/start_selection.h"

#include <algorithm>

namespace ringsynth::search {
namespace {

// Adds at most `room` starts to `chosen`, so that it meets every conflict.
bool Hit(const std::vector<StartIds>& conflicts, size_t room, Budget& budget,
         int64_t until, StartIds& chosen) {
  const StartIds* missed = nullptr;
  for (const StartIds& conflict : conflicts) {
    budget.Spend(std::ssize(conflict) * (std::ssize(chosen) + 1));
    if (std::ranges::find_first_of(conflict, chosen) == conflict.end() &&
        (missed == nullptr || conflict.size() < missed->size())) {
      missed = &conflict;
    }
  }
  if (missed == nullptr) return true;
  if (room == 0 || budget.work() > until || !budget.Check().ok()) return false;
  for (const StartId id : *missed) {
    chosen.push_back(id);
    if (Hit(conflicts, room - 1, budget, until, chosen)) return true;
    chosen.pop_back();
  }
  return false;
}

// No fewer starts meet all of `known`, so each meets one that no other does.
StartIds OwnConflict(StartId id, const StartIds& left_out,
                     const std::vector<StartIds>& known) {
  const auto own = std::ranges::find_if(known, [&](const StartIds& conflict) {
    return std::ranges::count(conflict, id) > 0 &&
           Without(conflict, left_out).size() + 1 == conflict.size();
  });
  RINGSYNTH_CHECK(own != known.end());
  StartIds conflict = *own;
  std::iter_swap(conflict.begin(), std::ranges::find(conflict, id));
  return conflict;
}

}  // namespace

StartIds Joined(StartIds first, absl::Span<const StartId> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

StartIds Without(StartIds starts, StartIds dropped) {
  std::ranges::sort(dropped);
  std::erase_if(starts, [&](StartId id) {
    return std::ranges::binary_search(dropped, id);
  });
  return starts;
}

absl::StatusOr<bool> Minimize(StartIds& conflict, size_t needed,
                              ConflictOracle oracle,
                              absl::FunctionRef<void(size_t)> report) {
  while (conflict.size() > std::max<size_t>(needed, 1)) {
    report(needed);
    ASSIGN_OR_RETURN(std::optional<StartIds> core,
                     oracle(Without(conflict, {conflict[needed]})));
    if (!core) return false;
    if (core->empty()) {
      ++needed;
    } else {
      conflict = *std::move(core);
    }
  }
  return true;
}

absl::StatusOr<bool> LeaveOutFewest(std::vector<StartIds>& conflicts,
                                    ConflictOracle oracle, Budget& budget,
                                    int64_t until) {
  std::vector<StartIds> known = conflicts;
  StartIds impossible;
  for (const StartIds& conflict : known) {
    if (conflict.size() == 1) impossible.push_back(conflict.front());
  }
  for (size_t room = 0; impossible.size() + room < conflicts.size();) {
    StartIds left_out = impossible;
    const bool found = Hit(known, room, budget, until, left_out);
    RETURN_IF_ERROR(budget.Check());
    if (budget.work() > until) return false;
    if (!found) {
      ++room;
      continue;
    }
    ASSIGN_OR_RETURN(std::optional<StartIds> conflict, oracle(left_out));
    if (!conflict) return false;
    if (conflict->empty()) {
      conflicts.clear();
      for (const StartId id : left_out) {
        conflicts.push_back(OwnConflict(id, left_out, known));
      }
      break;
    }
    known.push_back(*std::move(conflict));
  }
  return true;
}

}  // namespace ringsynth::search

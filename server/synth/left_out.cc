// Every algorithm leaves out a class of each conflict. So leave out as few as
// meet all the known ones: the rest have an algorithm, or a new conflict.
#include "server/synth/left_out.h"

#include <algorithm>

namespace ringsynth::synth {
namespace {

// Adds at most `room` classes to `chosen`, so that it meets every conflict.
bool Hit(const std::vector<Classes>& conflicts, size_t room, Budget& budget,
         int64_t until, Classes& chosen) {
  const Classes* missed = nullptr;
  for (const Classes& conflict : conflicts) {
    budget.Spend(std::ssize(conflict) * (std::ssize(chosen) + 1));
    if (std::ranges::find_first_of(conflict, chosen) == conflict.end() &&
        (missed == nullptr || conflict.size() < missed->size())) {
      missed = &conflict;
    }
  }
  if (missed == nullptr) return true;
  if (room == 0 || budget.work() > until || !budget.Check().ok()) return false;
  for (const ClassId id : *missed) {
    chosen.push_back(id);
    if (Hit(conflicts, room - 1, budget, until, chosen)) return true;
    chosen.pop_back();
  }
  return false;
}

// No fewer classes meet all of `known`, so each meets one that no other does.
Classes OwnConflict(ClassId id, const Classes& left_out,
                    const std::vector<Classes>& known) {
  const auto own = std::ranges::find_if(known, [&](const Classes& conflict) {
    return std::ranges::count(conflict, id) > 0 &&
           Without(conflict, left_out).size() + 1 == conflict.size();
  });
  RINGSYNTH_CHECK(own != known.end());
  Classes conflict = *own;
  std::iter_swap(conflict.begin(), std::ranges::find(conflict, id));
  return conflict;
}

}  // namespace

Classes Joined(Classes first, absl::Span<const ClassId> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Classes Without(Classes classes, Classes dropped) {
  std::ranges::sort(dropped);
  std::erase_if(classes, [&](ClassId id) {
    return std::ranges::binary_search(dropped, id);
  });
  return classes;
}

absl::StatusOr<bool> LeaveOutFewest(std::vector<Classes>& conflicts,
                                    ConflictOracle oracle, Budget& budget,
                                    int64_t until) {
  std::vector<Classes> known = conflicts;
  Classes impossible;
  for (const Classes& conflict : known) {
    if (conflict.size() == 1) impossible.push_back(conflict.front());
  }
  for (size_t room = 0; impossible.size() + room < conflicts.size();) {
    Classes left_out = impossible;
    const bool found = Hit(known, room, budget, until, left_out);
    RETURN_IF_ERROR(budget.Check());
    if (budget.work() > until) return false;
    if (!found) {
      ++room;
      continue;
    }
    ASSIGN_OR_RETURN(std::optional<Classes> conflict, oracle(left_out));
    if (!conflict) return false;
    if (conflict->empty()) {
      conflicts.clear();
      for (const ClassId id : left_out) {
        conflicts.push_back(OwnConflict(id, left_out, known));
      }
      break;
    }
    known.push_back(*std::move(conflict));
  }
  return true;
}

}  // namespace ringsynth::synth

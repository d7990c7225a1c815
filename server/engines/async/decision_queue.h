// Which class a search decides next.
#pragma once

#include <set>
#include <tuple>
#include <vector>

#include "server/engines/async/frozen/catalog.h"

namespace ringsynth::search::async {

// First the classes that took part in recent conflicts. Then those with the
// fewest towers, where the robots have the least choice. Then the busiest.
class DecisionQueue {
 public:
  explicit DecisionQueue(const Catalog& catalog)
      : catalog_(catalog), entries_(catalog.size()) {}

  bool empty() const { return due_.empty(); }
  ClassId first() const { return std::get<ClassId>(*due_.begin()); }
  bool HadConflict(ClassId id) const { return entries_[id].activity > 0; }

  void Add(ClassId id, int in_degree) {
    due_.erase(KeyOf(id));
    entries_[id].in_degree = in_degree;
    due_.insert(KeyOf(id));
  }

  void DropFirst() { due_.erase(due_.begin()); }

  // Conflicts are numbered from 1 up.
  void NoteConflict(ClassId id, int64_t number) {
    const bool was_due = due_.erase(KeyOf(id)) > 0;
    entries_[id].activity = entries_[id].activity / 2 + number;
    if (was_due) due_.insert(KeyOf(id));
  }

 private:
  using Key = std::tuple<int64_t, int, int, ClassId>;

  struct Entry {
    int64_t activity = 0;
    int in_degree = 0;
  };

  Key KeyOf(ClassId id) const {
    return {-entries_[id].activity, catalog_.At(id).rep().tower_count(),
            -entries_[id].in_degree, id};
  }

  const Catalog& catalog_;
  std::vector<Entry> entries_;
  std::set<Key> due_;
};

}  // namespace ringsynth::search::async

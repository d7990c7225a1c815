#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "common/ring/ring.h"
#include "server/rules/algorithm.h"
#include "server/rules/tuple_index.h"

namespace ringsynth::rules {

// An algorithm as a map from view to move. In a view that it lacks, robots
// stay. The two readings of a view share one entry.
class ViewTable : public Algorithm {
 public:
  explicit ViewTable(Ring ring);

  // Replaces any earlier ruling. Its move must be one that Decide() may give.
  void Set(ViewGaps view, Ruling ruling);
  std::optional<Ruling> Find(ViewGaps view) const;

  absl::StatusOr<Ruling> Decide(ViewGaps view) const override {
    return Find(view).value_or(Ruling{});
  }

  Ring ring() const { return ring_; }
  int64_t size() const { return views_.size(); }
  int64_t bytes() const;

 private:
  TupleIndex::Tuple Key(ViewGaps view, bool reversed) const;

  Ring ring_;
  TupleIndex views_;  // Each in its smaller reading.
  std::deque<Ruling> rulings_;
};

// The view of the robot just before gaps[robot], among all k gaps.
std::vector<int> ViewAmong(absl::Span<const int> gaps, int robot);

}  // namespace ringsynth::rules

// What the robots run: a move for every view, on one ring.
#pragma once

#include <algorithm>
#include <compare>
#include <string>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/ring/move.h"

namespace ringsynth::rules {

// The most robots that an algorithm can be written for, and verified with.
inline constexpr int kMaxAlgorithmRobots = 64;

// A view as View::Gaps() gives it: without the -1s of the robot's own tower.
using ViewGaps = absl::Span<const int>;

// How a view compares with its other reading. Equal means disoriented.
inline std::strong_ordering CompareReadings(ViewGaps view) {
  return std::lexicographical_compare_three_way(view.begin(), view.end(),
                                                view.rbegin(), view.rend());
}

inline bool Disoriented(ViewGaps view) { return CompareReadings(view) == 0; }

// A move, and the rule or row that it comes from.
struct Ruling {
  static constexpr int kNoRule = -1;

  friend bool operator==(const Ruling&, const Ruling&) = default;

  Move move = Move::kStay;
  int rule = kNoRule;
};

class Algorithm {
 public:
  virtual ~Algorithm() = default;

  // The other reading of a view gets the mirrored move. A disoriented view
  // gets stay or either, and no other view gets either.
  virtual absl::StatusOr<Ruling> Decide(ViewGaps view) const = 0;

  // What users call a rule that Decide() has named.
  virtual std::string Label(int /*rule*/) const { return ""; }

  // Rules below this are worth a warning if they never decide. A table has
  // none: its rows for lost classes are expected to lie idle.
  virtual int rule_count() const { return 0; }
};

}  // namespace ringsynth::rules

// Sets of configurations in which the robots stand and decide alike, and the
// steps that they can take there.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "common/model/model.h"
#include "server/proof/linear.h"

namespace ringsynth::proof {

// For each robot, the directions in which it may step.
using Ways = absl::InlinedVector<uint8_t, 12>;
inline constexpr uint8_t kAhead = 1;
inline constexpr uint8_t kBehind = 2;

// Its facts settle which gaps are -1, and the last is not. Where two robots may
// swap places in one step, they settle whether that gap is 0.
struct Cell {
  // The robots on each occupied node, from robot 0's.
  std::vector<int> Towers() const;

  Facts facts;
  Ways moves;  // What the rules say.
};

struct Step {
  // What the robots may do once the step has led into `cell`: the moves that
  // are left, and its own. The robots of a tower are alike, so they are sorted.
  Ways WaysIn(const Cell& cell, Reading reading) const;

  Vector shift;  // Of the gaps.
  Ways left;     // Under ASYNC, the moves that may still be pending.
  bool swaps = false;
};

// Every step in which some robot moves.
//
// Under ASYNC a robot may have looked at any time since its last move. So it is
// enough to keep, as its `ways`, all that the rules have told it since, and
// looks need no steps.
std::vector<Step> StepsFrom(const Cell& cell, const Ways& ways,
                            Scheduler scheduler);

// A robot's view, as far as the towers fix it.
struct ViewShape {
  static ViewShape Of(const std::vector<int>& towers, const Sensor& sensor,
                      int tower, bool mirrored);

  std::vector<int> counts;  // On each occupied node, from its own.
  std::vector<int> gaps;    // Which of the k gaps follows each.
};

}  // namespace ringsynth::proof

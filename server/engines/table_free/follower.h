// The robot whose move may be pending after its mirror image has stepped toward
// a node of their axis. docs/theory/table-free-proof.md has the proof.
#pragma once

#include <optional>

#include "common/model/config_class.h"
#include "server/engines/exact/weber.h"

namespace ringsynth::table_free {

// With four robots, either gap on the axis could be the one that has shrunk.
inline bool HasFollowers(Ring ring) {
  return ring.robots % 2 == 0 && ring.robots >= 6;
}

// Whether a node of the axis with this total distance is no worse a goal than
// the other. On an even ring their totals add up to kn / 2.
inline bool IsBetterEnd(Ring ring, int64_t total) {
  return ring.nodes % 2 == 1 || 4 * total <= int64_t{ring.robots} * ring.nodes;
}

struct Follower {
  // Empty unless the class is rigid and has exactly one.
  static std::optional<Follower> Of(const ConfigClass& of);

  // Its step toward a Weber node that leads to a safe class, inward if it can.
  std::optional<Decision> SafeStep(const Configuration& rep,
                                   const Weber& weber) const;

  int tower;   // By index.
  int inward;  // The direction of the goal, 1 or -1.
  int goal;
  bool to_stack;  // The goal holds two robots or more.
};

}  // namespace ringsynth::table_free

// The shapes of class that the theorem in docs/theory/table-free-proof.md is
// about.
#pragma once

#include <optional>

#include "common/model/config_class.h"
#include "server/engines/exact/weber.h"

namespace ringsynth::table_free {

// The Weber nodes are exactly the way from one tower forward to the next, which
// is shorter than half the ring.
struct Plateau {
  static std::optional<Plateau> Of(const Configuration& configuration,
                                   const Weber& weber);

  // Whether its ends can shorten it to one node, whatever is pending.
  bool Closes(const ConfigClass& of) const;

  int first;  // Towers, by index.
  int last;
  int length;
};

// Whether a step from `node` in this direction, 1 or -1, leads toward `target`.
inline bool Approaches(Ring ring, int node, int direction, int target) {
  const int ahead = ring.Wrap((target - node) * direction);
  return ahead >= 1 && ahead <= ring.nodes / 2;
}

inline bool IsStacked(const Tower& tower) { return tower.robots > 1; }

// The robot stands alone, and no other has its view.
bool IsSingledOut(const ConfigClass& of, int tower);

// One of the theorem's four cases holds.
bool IsSafe(const ConfigClass& of);

}  // namespace ringsynth::table_free

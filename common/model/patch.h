// The nodes that a short-sighted robot sees, and the ways to turn them.
#pragma once

#include <compare>
#include <cstdlib>
#include <vector>

#include "absl/types/span.h"

namespace ringsynth {

// Turn t is a mirror if t is 4 or more, and then t % 4 quarter turns clockwise.
inline constexpr int kQuarterTurns = 4;
inline constexpr int kTurns = 2 * kQuarterTurns;

// Of north, east, south and west, which are the ports 0 to 3.
constexpr int TurnedPort(int port, int turn) {
  return ((turn < kQuarterTurns ? port : kQuarterTurns - port) + turn) %
         kQuarterTurns;
}

// From one node of a lattice to another. Along a ring, east is forward.
struct Offset {
  static constexpr int kRow = 128;

  static constexpr Offset Through(int port) {
    return {(port == 2) - (port == 0), (port == 1) - (port == 3)};
  }

  // As one number, which ascends row by row. In one row it is just `east`.
  constexpr int Packed() const { return south * kRow + east; }
  static constexpr Offset Unpack(int packed) {
    const int south = (packed + (packed < 0 ? -kRow : kRow) / 2) / kRow;
    return {south, packed - south * kRow};
  }

  constexpr Offset Turned(int turn) const {
    Offset turned{south, turn < kQuarterTurns ? east : -east};
    for (int left = turn % kQuarterTurns; left > 0; --left)
      turned = {turned.east, -turned.south};
    return turned;
  }

  friend auto operator<=>(const Offset&, const Offset&) = default;

  int south = 0;
  int east = 0;
};

// All within `visibility` edges: a row, or in the plane a diamond.
struct Patch {
  // The rows that are in sight to the north, and likewise to the south.
  int Height() const { return in_plane ? visibility : 0; }
  // The nodes in sight each way, in the row that far south.
  int Reach(int south) const { return visibility - std::abs(south); }
  bool Holds(Offset offset) const {
    return std::abs(offset.south) <= Height() &&
           std::abs(offset.east) <= Reach(offset.south);
  }

  // Row by row.
  std::vector<Offset> Offsets() const {
    std::vector<Offset> offsets;
    for (int south = -Height(); south <= Height(); ++south) {
      for (int east = -Reach(south); east <= Reach(south); ++east)
        offsets.push_back({south, east});
    }
    return offsets;
  }

  // Those that a robot in a lattice cannot tell apart. A half turn reverses a
  // line, so there chirality does not help.
  absl::Span<const int> Turns(bool chirality) const {
    static constexpr int kInPlane[] = {0, 1, 2, 3, 4, 5, 6, 7};
    static constexpr int kInRow[] = {0, 2};
    if (!in_plane) return kInRow;
    return absl::MakeConstSpan(kInPlane, chirality ? kQuarterTurns : kTurns);
  }

  bool in_plane = false;
  int visibility = 0;
};

}  // namespace ringsynth

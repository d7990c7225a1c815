#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"

namespace ringsynth {

// On a ring, forward is the direction in which the gaps are read. A disoriented
// robot can only stay or move `kEither`, and then the adversary directs it.
//
// On any other graph a robot stays or leaves by a port. The first four ports
// have names, and the others follow them.
enum class Move : uint8_t {
  kStay,
  kForward,
  kBackward,
  kEither,
  kNorth,
  kEast,
  kSouth,
  kWest
};

constexpr bool HasPort(Move move) { return move >= Move::kNorth; }
constexpr int PortOf(Move move) {
  return static_cast<int>(move) - static_cast<int>(Move::kNorth);
}
constexpr Move MoveThrough(int port) {
  return static_cast<Move>(static_cast<int>(Move::kNorth) + port);
}

// One bit for each port of a node.
using PortSet = uint64_t;

constexpr PortSet OnlyPort(int port) { return PortSet{1} << port; }

// The same step, as someone facing the other way calls it.
constexpr Move Mirrored(Move move) {
  if (move == Move::kForward) return Move::kBackward;
  return move == Move::kBackward ? Move::kForward : move;
}

inline constexpr int kFirstPortDirection = 2;

// A directed move as a number. On a ring, the nodes that it adds to a position.
constexpr int Direction(Move move) {
  if (HasPort(move)) return kFirstPortDirection + PortOf(move);
  return (move == Move::kForward) - (move == Move::kBackward);
}

constexpr Move Toward(int direction) {
  if (direction >= kFirstPortDirection)
    return MoveThrough(direction - kFirstPortDirection);
  if (direction == 0) return Move::kStay;
  return direction > 0 ? Move::kForward : Move::kBackward;
}

// One move for each tower of a configuration; forward counts nodes upward.
using Decision = absl::InlinedVector<Move, 16>;

}  // namespace ringsynth

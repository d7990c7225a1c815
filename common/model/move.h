#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"

namespace ringsynth {

// Forward is the direction in which the gaps are read. A disoriented robot can
// only stay or move `kEither`, and then the adversary directs it.
enum class Move : uint8_t { kStay, kForward, kBackward, kEither };

// The same step, as someone facing the other way calls it.
constexpr Move Mirrored(Move move) {
  if (move == Move::kForward) return Move::kBackward;
  return move == Move::kBackward ? Move::kForward : move;
}

// The nodes that a directed move adds to a position.
constexpr int Direction(Move move) {
  return (move == Move::kForward) - (move == Move::kBackward);
}

constexpr Move Toward(int direction) {
  if (direction == 0) return Move::kStay;
  return direction > 0 ? Move::kForward : Move::kBackward;
}

// One move for each tower of a configuration; forward counts nodes upward.
using Decision = absl::InlinedVector<Move, 16>;

}  // namespace ringsynth

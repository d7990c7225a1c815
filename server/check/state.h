// What the verifier searches over. Unlike a configuration, a state tells the
// robots apart, since fairness is owed to each of them.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/base/tuple_index.h"
#include "common/ring/configuration.h"

namespace ringsynth::check {

struct Robot {
  friend bool operator==(const Robot&, const Robot&) = default;

  int node = 0;
  // ASYNC: +1 or -1 once it has looked and until it moves. A pending stay is
  // the same as none, because nobody can tell when it is carried out.
  int8_t pending = 0;
  // Keeps one robot distinct through symmetry reduction.
  bool marked = false;
};

using State = absl::InlinedVector<Robot, 12>;

// One bit for each robot of a state.
using RobotSet = uint64_t;

constexpr RobotSet Only(size_t robot) { return RobotSet{1} << robot; }
constexpr RobotSet AllOf(size_t robots) {
  return ~RobotSet{0} >> (64 - robots);
}

State StartingIn(const Configuration& configuration);

// A state up to rotation, mirror and renaming of robots.
struct Orbit {
  static Orbit Of(Ring ring, const State& state);

  // An empty index that can hold the words of this ring.
  static TupleIndex NewIndex(Ring ring);
  // The orbit's representative, whose i-th robot is the word's i-th letter.
  static State Spell(Ring ring, absl::Span<const uint64_t> word);

  // The smallest reading round the ring. A letter holds one robot's pending
  // move, its mark and the edges to the next robot.
  TupleIndex::Tuple word;
  // The robot of the state that each letter stands for.
  absl::InlinedVector<uint8_t, 16> robots;
  // The word reads the ring backward.
  bool mirrored = false;
};

}  // namespace ringsynth::check

// What the verifier searches over. Unlike a configuration, a state tells the
// robots apart, since fairness is owed to each of them.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/model/model.h"

namespace ringsynth::check {

struct Robot {
  // ASYNC: it has looked, and has yet to change its light or to move. A pending
  // stay is the same as none, because nobody can tell when it is carried out.
  bool busy() const { return pending != 0 || next_light != light; }

  friend bool operator==(const Robot&, const Robot&) = default;

  int node = 0;
  int8_t pending = 0;  // The Direction() of its move.
  Colour light = 0;
  Colour next_light = 0;
  // Round robin: its place in the queue, from 1. The adversary fixes the order
  // as the first round goes, so it is 0 until the robot's first turn.
  uint8_t turn = 0;
  bool crashed = false;
  bool swapped = false;  // It has just crossed an edge against another robot.
  bool watched = false;  // It alone has to keep off the unvisited node.
  bool marked = false;   // Keeps it distinct through symmetry reduction.
};

// The nodes from `first` forward to `last`. Only on a ring may that pass node
// 0.
struct Arc {
  friend auto operator<=>(const Arc&, const Arc&) = default;

  int first;
  int last;
};

struct State {
  friend bool operator==(const State&, const State&) = default;

  absl::InlinedVector<Robot, 10> robots;
  // To explore: the nodes not yet occupied. On a ring every stretch of visited
  // nodes holds a robot, so there are k arcs at most. Elsewhere they ascend,
  // and no two are adjacent. In a perpetual task: none, or one node that the
  // adversary has undertaken to keep unvisited from now on.
  absl::InlinedVector<Arc, 2> unvisited;
};

// One bit for each robot of a state.
using RobotSet = uint64_t;

constexpr RobotSet Only(size_t robot) { return RobotSet{1} << robot; }
constexpr RobotSet AllOf(size_t robots) {
  return ~RobotSet{0} >> (64 - robots);
}

inline RobotSet Those(const State& state, bool Robot::* flag) {
  RobotSet those = 0;
  for (size_t i = 0; i < state.robots.size(); ++i) {
    if (state.robots[i].*flag) those |= Only(i);
  }
  return those;
}

struct Step {
  State next;
  // The robots that take a turn; or, if `crash`, the one that stops.
  RobotSet actors = 0;
  int moves = 0;
  bool crash = false;
};

}  // namespace ringsynth::check

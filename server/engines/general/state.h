// States, and the turns that lead from one to the next.
//
// A round of FSYNC or SSYNC is taken apart: its robots look one by one, which
// nobody can see, and then all act at once. So under every scheduler a turn
// depends on one decision at most.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/base/tuple_index.h"
#include "server/engines/general/instance.h"

namespace ringsynth::search::general {

// One bit for each robot of a state.
using Robots = uint16_t;

inline constexpr Robots kEveryone = UINT16_MAX;

constexpr Robots Just(size_t robot) { return static_cast<Robots>(1U << robot); }

struct Robot {
  // It has decided on something that it has yet to do.
  bool busy() const { return pending != 0 || next_light != light; }

  friend bool operator==(const Robot&, const Robot&) = default;

  uint8_t node = 0;
  Colour light = 0;
  Colour next_light = 0;
  int8_t pending = 0;  // The Direction() of its move.
  // FSYNC: 1 once it has looked in this round. Round robin: 1 if it had the
  // last turn, 2 if the one before, and so on; 0 until its first.
  uint8_t age = 0;
  bool crashed = false;
  bool watched = false;
};

struct State {
  // `graph` is null for a ring, and must outlive the state.
  static State Of(int nodes, const Graph* graph, const Placement& start);

  // The adversary undertakes that `node` stays free of the `watched` robots.
  State Watching(int node, Robots watched) const;

  int Wrap(int node) const { return Ring{0, nodes}.Wrap(node); }
  int After(int node, int direction) const {
    return graph == nullptr ? Wrap(node + direction)
                            : graph->After({0, nodes}, node, direction);
  }
  int Distance(int a, int b) const {
    return graph == nullptr ? Ring{0, nodes}.Distance(a, b)
                            : graph->Distance(a, b);
  }
  // Some robots are watched.
  bool watching() const;
  bool gathered() const;
  bool has_tower() const;

  int nodes = 0;
  absl::InlinedVector<Robot, kMostRobots> robots;
  const Graph* graph = nullptr;  // Null on a ring.
  int watched_node = 0;          // A ring is turned so that it is 0.
};

struct Turn {
  enum class Kind : uint8_t {
    kLook,   // Under the sequential schedulers, the robot acts as well.
    kGoOn,   // ASYNC: it changes its light, or else it moves.
    kRound,  // All who have looked act.
    kCrash,
    kWatch,  // No step of a run: the adversary picks a node to watch.
    kBegin,  // Nor this: from a start to its states.
  };

  Kind kind;
  uint8_t robot = 0;
  // Of a look: what the robot decides, as the adversary has directed it.
  int8_t direction = 0;
  Colour light = 0;
};

// Those whose look can be the next turn.
Robots Lookers(Scheduler scheduler, const State& state);

// The turns that need no decision.
absl::InlinedVector<Turn, kMostRobots> OtherTurns(const Model& model,
                                                  const State& state);

// No round is under way.
bool BetweenRounds(Scheduler scheduler, const State& state);

// Takes a step of a run, and returns those to whom fairness counts it.
Robots Take(Scheduler scheduler, Turn turn, State& state);

// A state up to renaming and the symmetries of its graph. `graphs` holds that
// graph, and is empty for rings.
struct Orbit {
  static Orbit Of(const State& state, bool chirality,
                  absl::Span<const Graph> graphs);
  static State Spell(absl::Span<const uint64_t> name,
                     absl::Span<const Graph> graphs);
  static uint64_t LargestItem(absl::Span<const Graph> graphs);

  TupleIndex::Tuple name;  // k + 1 items.
  // Four bits for each robot: its number in Spell(name).
  uint64_t renaming = 0;
  // What leads from the state to the name: on a ring, 1 for a mirror.
  Graph::Frame frame = 0;
  int frames_tried = 0;  // On a graph.
};

constexpr int Renamed(uint64_t renaming, int robot) {
  return static_cast<int>(renaming >> (4 * robot) & 15);
}

}  // namespace ringsynth::search::general

// States up to renaming of robots and the symmetries of the graph.
#pragma once

#include "common/base/tuple_index.h"
#include "server/check/state.h"

namespace ringsynth::check {

struct Orbit {
  // The smallest reading round the ring. A letter holds one robot, or one end
  // of an unvisited arc, and the edges to the next letter. Zeros pad it.
  // On another graph a letter holds a robot and its node, and the unvisited
  // nodes follow those.
  TupleIndex::Tuple word;
  // The robot of the state that each robot's letter stands for.
  absl::InlinedVector<uint8_t, 16> robots;
  // The word reads the ring backward.
  bool mirrored = false;
  // On another graph: the symmetry that leads from the state to the word.
  Graph::Frame frame = 0;
};

// Its letters have room for what the model needs, and no more.
class Orbits {
 public:
  Orbits(Ring ring, const Model& model);

  Orbit Of(const State& state) const;
  // The representative, whose robots come in the order of the word.
  State Spell(absl::Span<const uint64_t> word) const;
  // An empty index that can hold the words.
  TupleIndex NewIndex() const;

 private:
  class Reading;

  // `base` is what the tag's lowest bits say of the pending move.
  uint64_t TagOf(const Robot& robot, uint64_t base) const;
  Orbit OnGraph(const State& state) const;
  void AppendUnvisited(const State& state, Graph::Frame frame,
                       TupleIndex::Tuple& word) const;
  State SpellOnGraph(absl::Span<const uint64_t> word) const;
  Robot RobotIn(uint64_t tag, int node) const;

  Ring ring_;
  Graph graph_;
  Task task_;
  bool chirality_;
  int light_bits_;
  int flag_bits_;
  int tag_bits_;
  int letter_bits_;  // On a graph that is no ring.
  int letters_;
};

}  // namespace ringsynth::check

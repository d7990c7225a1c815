// States up to rotation, renaming of robots and, without chirality, mirror.
#pragma once

#include "common/base/tuple_index.h"
#include "server/check/state.h"

namespace ringsynth::check {

struct Orbit {
  // The smallest reading round the ring. A letter holds one robot, or one end
  // of an unvisited arc, and the edges to the next letter. Zeros pad it.
  TupleIndex::Tuple word;
  // The robot of the state that each robot's letter stands for.
  absl::InlinedVector<uint8_t, 16> robots;
  // The word reads the ring backward.
  bool mirrored = false;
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

  uint64_t TagOf(const Robot& robot, bool mirrored) const;
  Robot RobotIn(uint64_t tag, int node) const;

  Ring ring_;
  bool chirality_;
  int letters_;
  int light_bits_;
  int flag_bits_;
  int tag_bits_;
};

}  // namespace ringsynth::check

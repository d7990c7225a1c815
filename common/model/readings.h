// A robot has no compass, so one observation can be read in several frames. An
// algorithm must decide alike in all of them.
#pragma once

#include "common/model/observation.h"

namespace ringsynth {

class Readings {
 public:
  // `model` must outlive this.
  Readings(const Model& model, const Observation& seen);

  // The reading that tables keep.
  const Observation& least() const { return least_; }

  // From a move in the reading that was given to the same in the least, and
  // back. Of ports that the robot cannot tell apart, both give the first.
  Move ToLeast(Move move) const;
  Move FromLeast(Move move) const;

  // In the reading that was given: the ports that the adversary may send the
  // robot through, if the least reading has this move. None on a ring.
  PortSet WaysFor(Move least_move) const;

 private:
  int PortIn(Graph::Frame frame, int port) const;

  const Model& model_;
  int place_;
  Observation least_;
  // Those that lead to the least. On a ring, one if it is the mirror image.
  Graph::Frames frames_;
};

// The ports that the robot cannot tell from that of `move`, and that one. None
// on a ring, or if it stays.
PortSet WaysOf(const Model& model, const Observation& seen, Move move);

// The adversary has a say in where this move leads.
bool IsDirected(const Model& model, const Observation& seen, Move move);

// Whether an algorithm may give this move: none that leads into a wall, and on
// a ring `either` exactly to a disoriented robot that moves.
bool Suits(const Model& model, const Observation& seen, Move move);

}  // namespace ringsynth

#pragma once

#include <algorithm>
#include <vector>

#include "common/model/step.h"

namespace ringsynth::explain {

// A configuration whose robots have numbers, so that people can follow them.
class Fleet {
 public:
  // Unchecked: k nodes of the ring.
  Fleet(Ring ring, std::vector<int> positions);

  const Configuration& configuration() const { return configuration_; }
  const std::vector<int>& positions() const { return positions_; }
  int TowerOf(int robot) const;

  // One move a robot.
  std::vector<Move> MovesOf(const Decision& decision) const;
  // In each tower, the lowest numbers go forward and the next ones backward.
  std::vector<Move> MovesOf(absl::Span<const Split> splits) const;

  // No move may be `kEither`.
  Fleet After(absl::Span<const Move> moves) const;

 private:
  std::vector<int> positions_;
  Configuration configuration_;
};

}  // namespace ringsynth::explain

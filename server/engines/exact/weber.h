#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/model/configuration.h"

namespace ringsynth {

// The moves that it takes to bring every robot to `node`.
int64_t TotalDistance(const Configuration& configuration, int node);

// The least total distance, and where it is attained.
struct Weber {
  // Linear in the number of towers.
  static Weber Of(const Configuration& configuration);

  bool unique() const { return towers.size() == 1; }

  int64_t bound;
  // The occupied Weber nodes, as tower indices. Total distance is concave
  // between towers, so any other Weber node lies between two of these.
  absl::InlinedVector<int, 4> towers;
};

}  // namespace ringsynth

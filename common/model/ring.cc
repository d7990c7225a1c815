#include "common/model/ring.h"

#include "common/base/status.h"

namespace ringsynth {

absl::StatusOr<Ring> Ring::Of(int64_t robots, int64_t nodes) {
  if (robots < 1 || robots > kMaxRobots) {
    return BadInput("robots (k) is ", robots, "; it must be from 1 to ",
                    kMaxRobots);
  }
  if (nodes < kMinNodes || nodes > kMaxNodes) {
    return BadInput("nodes (n) is ", nodes, "; it must be from ", kMinNodes,
                    " to ", kMaxNodes);
  }
  return Ring{static_cast<int>(robots), static_cast<int>(nodes)};
}

}  // namespace ringsynth

// The rings on which the ASYNC search is the default. To change one would
// change the strategy of running fleets, however far the search comes to reach.
#pragma once

#include <array>

#include "common/model/ring.h"

namespace ringsynth {

// The default limits admit the search.
constexpr bool SearchIsAdmitted(Ring ring) {
  // For 1 to 16 robots.
  constexpr std::array kLargest = {kMaxNodes, 1'220'159, 2457, 271, 94, 51,
                                   34,        26,        21,   17,  15, 14,
                                   12,        11,        11,   10};
  return ring.robots <= std::ssize(kLargest) &&
         ring.nodes <= kLargest[ring.robots - 1];
}

}  // namespace ringsynth

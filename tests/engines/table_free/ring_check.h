// Holds the table-free strategy to the verifier and to its theorem.
#pragma once

#include <cstdint>

#include "common/base/budget.h"
#include "common/model/model.h"

namespace ringsynth {

struct Share {
  void Add(bool is_covered) {
    covered += is_covered;
    ++all;
  }

  int64_t covered = 0;
  int64_t all = 0;
};

// Of the classes that their symmetry does not lose.
struct RingTally {
  Share tower_free;
  Share mirrored;  // Those of the tower-free that have an axis.
  Share rigid_with_towers;
  Share any;
  int64_t states = 0;
};

// Fails with INTERNAL, and names the class, unless every promised class is
// covered and the verifier finds each covered one to have the stated cost,
// which must be the Weber bound where that is promised.
absl::StatusOr<RingTally> CheckRing(Ring ring, Scheduler scheduler,
                                    const Limits& limits = {});

}  // namespace ringsynth

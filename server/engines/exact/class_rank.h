// A number for every gap tuple, in the order of the tuples. It fits 64 bits on
// any ring with at most kMostClasses classes.
#pragma once

#include <cstdint>

#include "common/model/configuration.h"

namespace ringsynth {

// The ways to write `sum` as `parts` numbers of 0 or more, in order.
uint64_t Compositions(int64_t sum, int64_t parts);

// How many tuples are smaller than configuration.Gaps().
uint64_t RankOf(const Configuration& configuration);

Configuration WithRank(Ring ring, uint64_t rank);

}  // namespace ringsynth

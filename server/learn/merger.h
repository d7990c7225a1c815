// From an algorithm over many regions to one of few rules.
#pragma once

#include <vector>

#include "server/learn/region_search.h"

namespace ringsynth::learn {

// Cubes whose regions, and no others, make an algorithm for the search's rings.
struct Merged {
  std::vector<Cube> cubes;
  Bits at_rest;  // As in its Fit.
};

// The algorithm may differ from `fit`. Merging starts from those of `earlier`
// that still work, and tries for fewer rules, then for fewer moves, until
// `merging_work` of work has saved no rule.
absl::StatusOr<Merged> Merge(RegionSearch& search, const Fit& fit,
                             const std::vector<Cube>& earlier,
                             int64_t merging_work, Budget& budget);

}  // namespace ringsynth::learn

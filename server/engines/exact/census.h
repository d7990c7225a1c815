#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/model/problem.h"
#include "server/engines/exact/sweeps.h"
#include "server/engines/exact/totals.h"
#include "server/solution/solve_options.h"

namespace ringsynth {

// One pass over all classes, or the problem's named set of starts: it totals
// the tight and the lost ones, and lists those that are left for the search.
struct Census {
  // Empty if stopped.
  static std::optional<Census> Take(const Problem& problem,
                                    const SolveOptions& options);

  Totals settled;
  std::vector<OpenClass> open;  // Ascending by rank.
};

}  // namespace ringsynth

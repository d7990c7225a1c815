#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/ring/problem.h"
#include "server/gathering/summary.h"
#include "server/gathering/sweeps.h"
#include "server/solution/solve_options.h"

namespace ringsynth {

// One pass over all classes: it totals the tight and the lost ones, and lists
// those that are left for the search.
struct Census {
  // Empty if stopped.
  static std::optional<Census> Take(const Problem& problem,
                                    const SolveOptions& options);

  Summary settled;
  std::vector<OpenClass> open;  // Ascending by rank.
};

}  // namespace ringsynth

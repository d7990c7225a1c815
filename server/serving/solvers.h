// Which engine solves a problem.
#pragma once

#include "common/base/budget.h"
#include "server/gathering/size.h"
#include "server/solution/solution.h"
#include "server/solution/solve_options.h"

namespace ringsynth {

// The memory to reserve for a solve, or RESOURCE_EXHAUSTED. Quick.
absl::StatusOr<int64_t> AdmitAny(const Problem& problem, const Limits& limits,
                                 const Limits& async_limits);

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const Limits& async_limits,
                                     const SolveOptions& options);

}  // namespace ringsynth

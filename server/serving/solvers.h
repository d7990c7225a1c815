// Which engine solves a problem.
#pragma once

#include "server/gathering/size.h"
#include "server/gathering/solution.h"
#include "server/gathering/solve_options.h"
#include "server/synth/effort.h"

namespace ringsynth {

// The memory to reserve for a solve, or RESOURCE_EXHAUSTED. Quick.
absl::StatusOr<int64_t> AdmitAny(const Problem& problem,
                                 const SolveLimits& limits,
                                 const synth::Limits& async_limits);

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const synth::Limits& async_limits,
                                     const SolveOptions& options);

}  // namespace ringsynth

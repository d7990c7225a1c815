#pragma once

#include "absl/status/statusor.h"
#include "server/engines/exact/solved_game.h"
#include "server/solution/solve_options.h"

namespace ringsynth {

// Solves an FSYNC or SSYNC problem that Admit has accepted. The result does not
// depend on the options. Fails with CANCELLED if stopped.
absl::StatusOr<SolvedGame> Solve(const Problem& problem,
                                 const SolveOptions& options = {});

}  // namespace ringsynth

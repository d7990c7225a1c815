// Which engine solves a problem, and which file format keeps its solution.
#pragma once

#include <memory>
#include <string>

#include "absl/functional/function_ref.h"
#include "server/async/effort.h"
#include "server/game/size.h"
#include "server/game/solution.h"
#include "server/game/solve_options.h"

namespace ringsynth {

// The memory to reserve for a solve, or RESOURCE_EXHAUSTED. Quick.
absl::StatusOr<int64_t> AdmitAny(const Problem& problem,
                                 const SolveLimits& limits,
                                 const async::Limits& async_limits);

absl::StatusOr<SolutionPtr> SolveAny(const Problem& problem,
                                     const async::Limits& async_limits,
                                     const SolveOptions& options);

// Names the problem and the rules by which it is solved.
std::string FileStem(const Problem& problem);

std::string Encode(const Solution& solution);

// These two fail as DecodeArena does.
absl::StatusOr<SolutionPtr> Decode(absl::string_view bytes,
                                   std::shared_ptr<const void> owner);
// `read` gives that many bytes from the start of the file, or all that it has.
absl::StatusOr<Problem> ProblemInFile(
    absl::FunctionRef<absl::StatusOr<std::string>(size_t)> read);

}  // namespace ringsynth

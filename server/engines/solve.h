// Hands a key to its engine.
#pragma once

#include <string>

#include "common/base/budget.h"
#include "server/engines/exact/size.h"
#include "server/solution/solution.h"

namespace ringsynth {

// The memory to reserve for a solve, or RESOURCE_EXHAUSTED. Quick.
absl::StatusOr<int64_t> AdmitSolve(const SolutionKey& key, const Limits& game,
                                   const Limits& synthesis);

absl::StatusOr<SolutionPtr> SolveKey(const SolutionKey& key,
                                     const Limits& synthesis,
                                     const SolveOptions& options);

// DIMACS that shows that there is no algorithm. For the key of a search.
absl::StatusOr<std::string> EvidenceFor(const SolutionKey& key,
                                        const Limits& synthesis);

}  // namespace ringsynth

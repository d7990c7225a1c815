// One run of any algorithm, by the verifier's rules.
#pragma once

#include <optional>

#include "common/base/budget.h"
#include "common/ring/algorithm.h"
#include "server/explain/simulation.h"

namespace ringsynth::explain {

// `start` has no steps yet. With a seed the adversary picks any next state with
// equal chance. Without, it keeps the robots from gathering if it can, and else
// makes them move the most.
absl::StatusOr<Simulation> Play(const Run& start, const Algorithm& algorithm,
                                std::optional<uint64_t> seed, size_t most_steps,
                                const Limits& limits);

}  // namespace ringsynth::explain

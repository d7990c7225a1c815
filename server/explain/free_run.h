#pragma once

#include "server/explain/simulation.h"

namespace ringsynth::explain {

// An ASYNC run of a strategy whose runs from a start all cost the same, so that
// the worst takes no search. Without a seed, all who would move look before any
// of them does. Looks that end in `stay` are left out.
absl::StatusOr<Simulation> RunFreely(Fleet fleet, const Strategy& strategy,
                                     std::optional<uint64_t> seed,
                                     size_t most_steps, const StopCheck& stop);

}  // namespace ringsynth::explain

#pragma once

#include "server/explain/simulation.h"

namespace ringsynth::explain {

// An ASYNC run of the table-free strategy, whose worst takes no search: without
// a seed, all who would move look before any of them does. Looks that end in
// `stay` are left out.
absl::StatusOr<Simulation> RunFreely(Fleet fleet, const ClassTable& strategy,
                                     std::optional<uint64_t> seed,
                                     size_t most_steps, const StopCheck& stop);

}  // namespace ringsynth::explain

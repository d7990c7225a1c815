#pragma once

#include "server/explain/simulation.h"

namespace ringsynth::explain {

// An ASYNC run of the table-free strategy, whose worst takes no search: without
// a seed, all who would move look before any of them does. Looks that end in
// `stay` are left out.
absl::StatusOr<Simulation> RunFreely(Fleet fleet, const ClassTable& strategy,
                                     std::optional<uint64_t> seed,
                                     size_t most_steps, const StopCheck& stop);

// The worst case of that strategy with these moves pending, in a state that a
// start which it serves leads to. With none pending, of any strategy.
absl::StatusOr<std::optional<int64_t>> RemainingCost(
    const Fleet& fleet, const std::vector<Move>& pending,
    const ClassTable& strategy);

// Steps that take all of it, with their events only. In each round all who
// would move look, and then all move.
absl::StatusOr<std::vector<Run::Step>> WorstRounds(Fleet fleet,
                                                   std::vector<Move> pending,
                                                   const ClassTable& strategy,
                                                   size_t most_steps,
                                                   const StopCheck& stop);

}  // namespace ringsynth::explain

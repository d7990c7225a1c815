// One run of any algorithm, by the verifier's rules. A `start` has no
// steps yet.
#pragma once

#include <optional>

#include "common/base/budget.h"
#include "common/model/algorithm.h"
#include "server/check/narrate.h"
#include "server/check/state_graph.h"
#include "server/explain/simulation.h"

namespace ringsynth::explain {

// For the server's ASYNC strategies, whose runs a seed fixes for good. With a
// seed the adversary picks any next state with equal chance. Without, it keeps
// the robots from gathering if it can, and else makes them move the most.
absl::StatusOr<Simulation> PlayStrategy(const Run& start,
                                        const Algorithm& algorithm,
                                        std::optional<uint64_t> seed,
                                        size_t most_steps,
                                        const Limits& limits);

// In any model. With a seed the adversary is random and needs no search.
// Without, it fails the task if it can; else it makes the robots move the most,
// or in a perpetual task shows a fair loop. The run has passed Replay().
absl::StatusOr<Simulation> Play(const Run& start, const Algorithm& algorithm,
                                std::optional<uint64_t> seed, size_t most_steps,
                                const Limits& limits);

// The same after these turns, which count toward `most_steps`.
absl::StatusOr<Simulation> PlayOn(check::StateGraph& graph,
                                  std::vector<check::Turn> so_far,
                                  std::optional<uint64_t> seed,
                                  size_t most_steps);

}  // namespace ringsynth::explain

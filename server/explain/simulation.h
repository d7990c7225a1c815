// One run of the server's own strategy.
#pragma once

#include <optional>

#include "common/model/run.h"
#include "server/explain/class_costs.h"
#include "server/explain/fleet.h"

namespace ringsynth::explain {

struct Simulation {
  Run run;
  int64_t spent = 0;
  // The worst case from the end. Empty if unbounded, or a run from there fails.
  std::optional<int64_t> remaining_cost;
  // Of the start, as far as Play() has found out.
  std::optional<bool> holds;
  std::optional<int64_t> cost;
};

// With a seed the adversary is random, and the run depends on nothing else.
// Without, it makes the run cost all that it can. FSYNC and SSYNC only. Some
// robot moves in each step, and those that stay are left out.
absl::StatusOr<Simulation> SimulateGame(Fleet fleet, ClassCosts& costs,
                                        std::optional<uint64_t> seed,
                                        size_t most_steps);

// The same under any scheduler.
absl::StatusOr<Simulation> Simulate(const Problem& problem,
                                    const ClassTable& strategy,
                                    const Fleet& fleet,
                                    std::optional<uint64_t> seed,
                                    size_t most_steps, const Limits& limits);

// Whether that searches all states that the start can reach, and so is a job.
bool SimulationSearches(const ClassTable& strategy);

}  // namespace ringsynth::explain

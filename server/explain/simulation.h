// One run of the optimal strategy, under FSYNC or SSYNC.
#pragma once

#include <optional>
#include <vector>

#include "server/explain/class_costs.h"
#include "server/explain/fleet.h"

namespace ringsynth::explain {

struct Simulation {
  enum class Ending { kGathered, kDeadlock, kTruncated };

  // Some robot moves in each.
  struct Step {
    std::vector<Move> decided;  // By each robot.
    std::vector<Move> made;     // As the adversary has it.
    std::vector<int> positions;
  };

  std::vector<Step> steps;
  Ending ending = Ending::kTruncated;
  // In the worst case; both are empty if the start is lost.
  std::optional<int64_t> cost;
  std::optional<int64_t> remaining_cost;
  int64_t spent = 0;
};

// With a seed the adversary is random, and the run depends on nothing else.
// Without, it makes the run cost all that it can.
absl::StatusOr<Simulation> Simulate(Fleet fleet, ClassCosts& costs,
                                    std::optional<uint64_t> seed,
                                    size_t most_steps);

}  // namespace ringsynth::explain

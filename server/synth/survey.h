// Where a candidate goes from some starts, and what goes wrong there.
#pragma once

#include <vector>

#include "absl/types/span.h"
#include "server/synth/cycles.h"

namespace ringsynth::synth {

// What is asked of an algorithm.
enum class Demand {
  // No cycle at all, so that its cost is bounded.
  kBounded,
  // No fair cycle. This is gathering itself.
  kGathering,
};

struct Survey {
  static absl::StatusOr<Survey> Of(StateSpace& space,
                                   const Candidate& candidate,
                                   absl::Span<const ClassId> starts,
                                   Demand demand, Budget& budget);

  std::vector<StateId> reached;
  // Those that lead to a deadlock, a lost class or a cycle against the demand.
  std::vector<StateId> failing;
  std::vector<Cycle> cycles;
};

}  // namespace ringsynth::synth

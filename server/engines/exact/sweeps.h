// The search among all open classes of a ring. It stores no edge, so its memory
// is a few words a class.
#pragma once

#include <cstdint>

#include "absl/types/span.h"
#include "common/model/problem.h"
#include "server/solution/solve_options.h"

namespace ringsynth {

struct OpenClass {
  static constexpr uint32_t kLost = UINT32_MAX;

  uint64_t rank;
  // Proved bounds on its cost. The decision with this number achieves `most`.
  uint32_t least;
  uint32_t most = kLost;
  uint32_t number = 0;
  // The batch that has it in the current sweep, or 0 once it is settled.
  uint32_t batch = 0;
};

// Brings `most` down to the cost of each class, and sets `number` to its
// choice. `classes` are all the open ones, ascending by rank. False if stopped.
bool SweepUntilSettled(const Problem& problem, absl::Span<OpenClass> classes,
                       const SolveOptions& options);

}  // namespace ringsynth

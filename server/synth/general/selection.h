// Which starts one algorithm serves, and why it cannot serve the others.
#pragma once

#include <vector>

#include "server/solution/solve_options.h"
#include "server/synth/general/search.h"

namespace ringsynth::synth::general {

// At every moment all of it is true, so a limit may cut the work anywhere.
struct Selection {
  Starts served;
  Options algorithm;
  // Minimal sets that no algorithm serves. With kMost, each begins with a start
  // that is left out, and its others are served.
  std::vector<Starts> conflicts;
  // With kAll: a set that no algorithm serves, minimal or not.
  Starts blamed;
  bool largest = false;
};

absl::Status Select(Wanted wanted, Search& search, Budget& budget,
                    const SolveOptions& options, Selection& selection);

// No more than the verdict. If it is impossible, the search has one refutation
// with kAll, and else one for each start.
absl::StatusOr<bool> IsImpossible(Wanted wanted, Search& search, Budget& budget,
                                  const SolveOptions& options);

}  // namespace ringsynth::synth::general

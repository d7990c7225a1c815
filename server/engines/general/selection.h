// Which starts one algorithm serves, and why it cannot serve the others.
#pragma once

#include <vector>

#include "server/engines/general/search.h"
#include "server/solution/solve_options.h"

namespace ringsynth::search::general {

// At every moment all of it is true, so a limit may cut the work anywhere.
struct Selection {
  StartIds served;
  Options algorithm;
  // Minimal sets that no algorithm serves. With kMost, each begins with a start
  // that is left out, and its others are served.
  std::vector<StartIds> conflicts;
  // With kAll: a set that no algorithm serves, minimal or not.
  StartIds blamed;
  bool largest = false;
};

absl::Status Select(Wanted wanted, Search& search, Budget& budget,
                    const SolveOptions& options, Selection& selection);

// No more than the verdict. If it is impossible, the search has one refutation
// with kAll, and else one for each start.
absl::StatusOr<bool> IsImpossible(Wanted wanted, Search& search, Budget& budget,
                                  const SolveOptions& options);

}  // namespace ringsynth::search::general

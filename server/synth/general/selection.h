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

// CaDiCaL has confirmed the conflicts and the blame.
absl::Status Select(Wanted wanted, Search& search, Budget& budget,
                    const SolveOptions& options, Selection& selection);

// Sets of starts, each of which the search has refuted, and which together make
// the question impossible. Empty if there is an algorithm.
absl::StatusOr<std::vector<Starts>> RefuteAll(Wanted wanted, Search& search,
                                              Budget& budget,
                                              const SolveOptions& options);

}  // namespace ringsynth::synth::general

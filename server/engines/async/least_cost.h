// The least worst-case cost of an algorithm for a set of starts.
#pragma once

#include "server/engines/async/selection.h"

namespace ringsynth::search::async {

// Gives `selection` the cheapest algorithm for its served starts that a fixed
// effort finds, and the highest lower bound that it proves. A limit that cuts
// this goes to `cut_by`, and both hold even so. Fails only if stopped.
absl::Status LowerWorstCost(StateSpace& space, Selection& selection,
                            Budget& budget, const SolveOptions& options);

}  // namespace ringsynth::search::async

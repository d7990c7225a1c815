#pragma once

#include "absl/status/status.h"
#include "server/check/run.h"
#include "server/rules/algorithm.h"

namespace ringsynth::check {

// Plays a run by the model's definitions, with none of the search's code and no
// symmetry reduction. An internal error says why it is no counterexample.
absl::Status Replay(const Counterexample& run,
                    const rules::Algorithm& algorithm);

}  // namespace ringsynth::check

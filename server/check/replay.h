#pragma once

#include "absl/status/status.h"
#include "common/model/algorithm.h"
#include "common/model/run.h"

namespace ringsynth::check {

// Plays a run by the model's definitions, with none of the search's code and no
// symmetry reduction. It checks each step, the ending and any violation. An
// internal error says what is wrong.
absl::Status Replay(const Run& run, const Algorithm& algorithm);

}  // namespace ringsynth::check

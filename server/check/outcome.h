#pragma once

#include "absl/strings/string_view.h"
#include "common/model/run.h"

namespace ringsynth::check {

// For a run whose steps are real and whose loop or deadlock can go on for ever:
// what is untrue in its ending or violation, by the robots' nodes alone. Empty
// if nothing is.
absl::string_view FaultInOutcome(const Run& run);

}  // namespace ringsynth::check

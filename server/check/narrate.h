#pragma once

#include "absl/types/span.h"
#include "server/check/run.h"
#include "server/check/steps.h"

namespace ringsynth::check {

// A state of the run, and the robots that acted to reach it.
struct Turn {
  State state;
  RobotSet actors;
};

// Says of each turn who did what, and by which rule. The first turn is the
// start, and the last one repeats turns[entry] up to a rotation.
absl::StatusOr<Counterexample> Narrate(const Stepper& stepper,
                                       absl::Span<const Turn> turns,
                                       size_t entry);

}  // namespace ringsynth::check

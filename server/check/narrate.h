#pragma once

#include "absl/types/span.h"
#include "common/model/run.h"
#include "server/check/steps.h"

namespace ringsynth::check {

// A state of the run, and the robots that acted to reach it.
struct Turn {
  State state;
  RobotSet actors;
};

// Says of each turn who did what, and by which rule. The first turn is the
// start. Any ending but a collision is left to the caller.
absl::StatusOr<Run> Narrate(const Stepper& stepper,
                            absl::Span<const Turn> turns);

}  // namespace ringsynth::check

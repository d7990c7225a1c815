// Whether the adversary can stay among some states and still let every robot
// act infinitely often.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "server/check/orbit.h"
#include "server/check/steps.h"

namespace ringsynth::check {

// A strongly connected set of orbits, numbered from 0, with a cycle in it.
struct Component {
  size_t size;
  // A member's representative.
  absl::FunctionRef<State(size_t)> state_of;
  // Empty for an orbit outside.
  absl::FunctionRef<std::optional<size_t>(const Orbit&)> member_of;
};

absl::StatusOr<bool> HasFairCycle(const Component& component,
                                  const Orbits& orbits, Stepper& stepper,
                                  Budget& budget);

// The memory that HasFairCycle() takes.
int64_t FairnessBytes(size_t members, int robots);

}  // namespace ringsynth::check

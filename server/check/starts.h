// The classes of a ring, listed without the solver's index.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "common/ring/configuration.h"

namespace ringsynth::check {

// Visits one configuration of each class, in order of name, until a visit
// fails. Refuses at once if the classes alone are beyond the limits.
absl::Status ForEachClass(
    Ring ring, bool tower_free, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit);

// The smallest gap tuple among all rotations and mirrors.
std::vector<int> ClassName(const Configuration& configuration);

}  // namespace ringsynth::check

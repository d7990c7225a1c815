// The classes of a ring, listed without the solver's index.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "common/ring/configuration.h"

namespace ringsynth::check {

struct ClassOptions {
  bool tower_free = false;
  bool chirality = false;  // A mirror image is another class.
};

// Visits one configuration of each class, in order of name, until a visit
// fails. Refuses at once if the classes alone are beyond the limits.
absl::Status ForEachClass(
    Ring ring, ClassOptions options, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit);

// The smallest gap tuple among all rotations and mirrors.
std::vector<int> ClassName(const Configuration& configuration);

}  // namespace ringsynth::check

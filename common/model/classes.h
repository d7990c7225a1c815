// The classes of a ring, listed without the exact engine's index.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "common/model/configuration.h"

namespace ringsynth {

struct ClassOptions {
  bool tower_free = false;
  bool chirality = false;  // A mirror image is another class.
};

// Visits one configuration of each class, in order of name, until a visit
// fails. Refuses at once if the classes alone are beyond the limits.
absl::Status ListClasses(
    Ring ring, ClassOptions options, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit);

// The smallest gap tuple among all rotations and mirrors.
std::vector<int> ClassNameOf(const Configuration& configuration);

}  // namespace ringsynth

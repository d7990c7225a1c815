#pragma once

#include <optional>

#include "common/base/budget.h"
#include "common/model/algorithm.h"
#include "common/model/configuration.h"
#include "common/model/run.h"

namespace ringsynth::proof {

// A shortest run from `start` in which two robots share a node or swap places;
// none if there is none. Its task is the one that forbids both.
absl::StatusOr<std::optional<Run>> FindCollision(const Algorithm& algorithm,
                                                 Model model,
                                                 const Configuration& start,
                                                 const Limits& limits);

}  // namespace ringsynth::proof

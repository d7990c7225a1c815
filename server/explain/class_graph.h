// The classes that an algorithm's runs pass through, and which follows which.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "common/model/placement.h"
#include "server/check/verifier.h"
#include "server/explain/match.h"

namespace ringsynth::explain {

struct ClassVertex {
  std::optional<Forecast> forecast;  // If it is a start.
  std::set<Placement> successors;    // But for itself.
};

// By name.
using ClassGraph = std::map<Placement, ClassVertex>;

// RESOURCE_EXHAUSTED if it has more than `most_classes`, or 500,000 arrows.
absl::StatusOr<ClassGraph> GraphClasses(const Problem& problem,
                                        const Algorithm& algorithm,
                                        check::Starts starts,
                                        size_t most_classes, Limits limits);

}  // namespace ringsynth::explain

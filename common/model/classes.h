// The classes of a graph, listed without the exact engine's index.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "common/model/configuration.h"
#include "common/model/start_set.h"

namespace ringsynth {

struct ClassOptions {
  bool tower_free = false;
  bool chirality = false;  // A mirror image is another class.
  Graph graph;
};

// Visits one configuration of each class, in order of name, until a visit
// fails. Refuses at once if the classes alone are beyond the limits.
absl::Status ListClasses(
    Ring ring, const ClassOptions& options, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit);

// On any graph: the robots of a placement, with its lights in the order of
// Positions() if it is a name.
Configuration ConfigurationOf(Ring ring, const Placement& placement);

// Fails for a set that has a meaning on rings only.
absl::Status CheckKindOn(const Graph& graph, StartSet::Kind kind);

// On a graph that is no ring: each symmetry, mirrors too, that maps the robots
// onto each other keeps every node in place.
bool IsRigid(const Graph& graph, const Configuration& configuration);

// On any graph, for a set by name. Each class counts as gatherable.
bool IsIn(const StartSet& set, const Graph& graph,
          const Configuration& configuration);

// The smallest gap tuple among all rotations and mirrors.
std::vector<int> ClassNameOf(const Configuration& configuration);

}  // namespace ringsynth

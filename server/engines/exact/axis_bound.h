#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/model/config_class.h"
#include "common/model/problem.h"

namespace ringsynth {

// If every tower on a class's axis has an even height, the adversary can keep
// the axis, so the robots must meet on it. Otherwise both bounds here are 0.
class AxisBound {
 public:
  // `of` is open, and outlives this.
  AxisBound(Objective objective, const ConfigClass& of);

  // No strategy gathers for less.
  int64_t Now() const;
  // Nor does any that starts with `decision`.
  int64_t After(const Decision& decision) const;

 private:
  int64_t Reach(int node, const Decision& decision) const;

  Objective objective_;
  const Configuration& rep_;
  absl::InlinedVector<int, 2> nodes_;  // Where the robots may meet.
};

// The better of this bound and the objective's own, for an open class.
int64_t OpenBound(Objective objective, const ConfigClass& of);

// What the step costs if every robot acts.
int FullStepCost(Objective objective, const Configuration& configuration,
                 const Decision& decision);

}  // namespace ringsynth

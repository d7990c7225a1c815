// Decisions in which one tower, or the two ends of a plateau, step.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/functional/function_ref.h"
#include "common/model/config_class.h"
#include "server/engines/exact/weber.h"

namespace ringsynth::table_free {

// The occupied Weber nodes that a step in this direction, 1 or -1, approaches.
int64_t Approached(const Configuration& rep, const Weber& weber, int tower,
                   int direction);

Decision StepOf(const Configuration& rep, int tower, int direction);

// One tower steps forward and one backward; either may be -1, for none.
Decision Converge(const Configuration& rep, int forward, int backward);

// The first step of a tower that `may_step`, forward before backward, that
// approaches some Weber nodes but not all, and has a `good` outcome however
// many of the tower go.
std::optional<Decision> FirstNarrowingStep(
    const ConfigClass& of, const Weber& weber,
    absl::FunctionRef<bool(int tower)> may_step,
    absl::FunctionRef<bool(const ConfigClass&)> good);

}  // namespace ringsynth::table_free

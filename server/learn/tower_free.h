// Rules for ASYNC from every tower-free start, where the Weber bound is no
// guide. docs/theory/generalize.md explains the method.
#pragma once

#include "server/learn/generalizer.h"

namespace ringsynth::learn {

// For three robots or more. Fails only if no rules were right on any ring that
// has a start.
absl::StatusOr<Generalization> GeneralizeTowerFree(
    int robots, const proof::Resources& limits,
    const GeneralizeOptions& options);

}  // namespace ringsynth::learn

// Leaving out as few starts as possible.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "server/synth/catalog.h"

namespace ringsynth::synth {

using Classes = std::vector<ClassId>;

Classes Joined(Classes first, absl::Span<const ClassId> second);

// The rest keep their order.
Classes Without(Classes classes, Classes dropped);

// Given the starts to leave out: a minimal conflict among the others, no
// classes if one algorithm serves them, or nothing if that is not known.
using ConflictOracle =
    absl::FunctionRef<absl::StatusOr<std::optional<Classes>>(const Classes&)>;

// `conflicts` has a minimal conflict for each start left out: that start, then
// starts that are served. If the oracle can serve more, it becomes the same for
// the oracle's last answer. Returns whether no algorithm leaves out fewer;
// false if the budget's work passes `until` before that is known.
absl::StatusOr<bool> LeaveOutFewest(std::vector<Classes>& conflicts,
                                    ConflictOracle oracle, Budget& budget,
                                    int64_t until);

}  // namespace ringsynth::synth

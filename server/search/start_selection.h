// Which starts to blame, and how to leave out as few as possible.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "common/base/budget.h"
#include "server/search/result.h"

namespace ringsynth::search {

StartIds Joined(StartIds first, absl::Span<const StartId> second);

// The rest keep their order.
StartIds Without(StartIds starts, StartIds dropped);

// Asks about some starts. It gives a conflict among them, no starts if one
// algorithm serves them, or nothing if that is not known.
using ConflictOracle =
    absl::FunctionRef<absl::StatusOr<std::optional<StartIds>>(const StartIds&)>;

// Drops each start that the conflict can do without, but for the first
// `needed`. It is a conflict all along. False if the oracle gave up first.
// `report` is told how many are known to be needed.
absl::StatusOr<bool> Minimize(StartIds& conflict, size_t needed,
                              ConflictOracle oracle,
                              absl::FunctionRef<void(size_t)> report);

// Here the oracle is given the starts to leave out, and its conflicts are
// minimal. `conflicts` has a minimal conflict for each start left out: that
// start, then starts that are served. If the oracle can serve more, it becomes
// the same for the oracle's last answer. Returns whether no algorithm leaves
// out fewer; false if the budget's work passes `until` before that is known.
absl::StatusOr<bool> LeaveOutFewest(std::vector<StartIds>& conflicts,
                                    ConflictOracle oracle, Budget& budget,
                                    int64_t until);

}  // namespace ringsynth::search

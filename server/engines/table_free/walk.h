// The rule for a class with an axis through a node: its two robots nearest to
// that node walk there. docs/theory/table-free-proof.md has the proof.
#pragma once

#include <optional>

#include "server/engines/exact/weber.h"
#include "server/solution/class_table.h"

namespace ringsynth::table_free {

// For a class that is not lost, and that the other rules leave open.
std::optional<Choice> WalkToTheAxis(const ConfigClass& of, const Weber& weber,
                                    Scheduler scheduler);

}  // namespace ringsynth::table_free

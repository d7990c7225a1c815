// The rules that hold only where no move is ever pending.
#pragma once

#include <optional>

#include "server/engines/exact/weber.h"
#include "server/solution/class_table.h"

namespace ringsynth::table_free {

// For a class that is not lost, and that the rules for safe ones leave open.
std::optional<Choice> WithoutPendingMoves(const ConfigClass& of,
                                          const Weber& weber);

}  // namespace ringsynth::table_free

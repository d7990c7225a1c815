// Gathering in as few moves as the Weber bound allows.
#pragma once

#include "server/solution/class_table.h"

namespace ringsynth {

// True if the class is rigid, has a single Weber node, or has an even plateau.
bool TightInMoves(const ConfigClass& of, Scheduler scheduler);

// For a tight class. FSYNC and SSYNC choose alike.
absl::StatusOr<Choice> FewestMoves(const ConfigClass& of);

}  // namespace ringsynth

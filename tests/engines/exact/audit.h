// Checks the engine's choices with the reference's idea of a step.
#pragma once

#include <string>

#include "server/solution/class_table.h"
#include "tests/reference/paper_arena.h"

namespace ringsynth {

reference::Game AsGame(const Problem& problem);

// Empty if robots with one view decide alike, and the dearest outcome of the
// choice, by the strategy's own costs, comes to exactly the stated cost.
// Otherwise it says what is wrong.
std::string AuditChoice(const Problem& problem, const ClassTable& strategy,
                        const Configuration& configuration);

}  // namespace ringsynth

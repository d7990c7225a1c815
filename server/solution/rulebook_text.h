// A rulebook in the words of docs/rules.md.
#pragma once

#include <string>

#include "common/base/budget.h"
#include "server/solution/rulebook.h"

namespace ringsynth {

// The first lines of a rule file.
std::string ModelLines(const Problem& problem);

// With its model and its starts. Rules are merged, so the file agrees with the
// rulebook in each observation that a served run shows, and perhaps in no
// other. RESOURCE_EXHAUSTED if it needs more lines than a rule file may have.
absl::StatusOr<std::string> ToRuleFile(const Rulebook& book,
                                       const StopCheck& stop);

}  // namespace ringsynth

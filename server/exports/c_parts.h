// What the C headers have in common.
#pragma once

#include <string>

#include "server/exports/exports.h"

namespace ringsynth::exports {

// The guard, the robots, the id and ringsynth_move.
std::string HeaderTop(const Job& job);

// What ringsynth_next_move returns.
std::string AnswerType(absl::string_view cost_type);

// The sensor's sizes, and what ringsynth_decide takes and returns.
std::string ObservationTypes(const Problem& problem);

// The count of nodes in a ringsynth_observation.
int NodesInSight(const Problem& problem);

// As code. `prospect` is C that fills in the `answer` of ringsynth_next_move
// from its `gaps`, or is empty.
absl::Status WriteRulesInC(const Job& job, const rules::RuleSet& set,
                           absl::string_view prospect);

}  // namespace ringsynth::exports

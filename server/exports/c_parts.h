// What the C headers have in common.
#pragma once

#include <string>
#include <vector>

#include "server/exports/exports.h"

namespace ringsynth::exports {

// The guard, the robots, the id and ringsynth_move.
std::string HeaderTop(const Job& job);

// What ringsynth_next_move returns.
std::string AnswerType(absl::string_view cost_type);

// Ends a header, after the text that defines ringsynth_decide. For opaque
// robots, that gets only what they do not hide.
std::string HeaderEnd(const Model& model, absl::string_view decide);

// "{1, 2}, {3, 4}".
std::string Braced(const std::vector<std::vector<int>>& rows,
                   absl::string_view between);

// The sensor's sizes.
std::string SensorMacros(const Problem& problem);

// On a ring: those, and what ringsynth_decide takes and returns.
std::string ObservationTypes(const Problem& problem);

// The count of nodes in a ringsynth_observation.
int NodesInSight(const Problem& problem);

// The body of ringsynth_first_rule, with its closing brace.
std::string RuleTests(const rules::RuleSet& set);

// On a graph that is no ring.
absl::Status WriteHeaderOnGraph(const Job& job,
                                absl::Span<const ObservationRule> rules);
absl::Status WriteHeaderOnGraph(const Job& job, const rules::RuleSet& set);

// As code. `prospect` is C that fills in the `answer` of ringsynth_next_move
// from its `gaps`, or is empty.
absl::Status WriteRulesInC(const Job& job, const rules::RuleSet& set,
                           absl::string_view prospect);

}  // namespace ringsynth::exports

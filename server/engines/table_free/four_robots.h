// Four robots under ASYNC, by the proved rules of docs/results/four-robots.md.
#pragma once

#include "server/rules/syntax.h"
#include "server/solution/class_table.h"

namespace ringsynth::table_free {

// The version of those rules, in the id. A test holds them to a digest.
inline constexpr int kFourRobotRules = 1;

// On a ring that the rules claim. The proof gives no cost, so only the gathered
// class has one.
absl::StatusOr<Choice> ByFourRobotRules(const ConfigClass& of);

// The rings that they are proved for.
constexpr bool FourRobotRulesHoldOn(int nodes) {
  return nodes >= 11 || (nodes >= 6 && nodes % 2 == 0);
}

const rules::RuleSet& FourRobotRuleSet();

}  // namespace ringsynth::table_free

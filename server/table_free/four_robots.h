// Four robots under ASYNC, by the proved rules of docs/four-robots.md.
#pragma once

#include "server/solution/strategy.h"

namespace ringsynth::table_free {

// The version of those rules, in the id. A test holds them to a digest.
inline constexpr int kFourRobotRules = 1;

// On a ring that the rules claim. The proof gives no cost, so only the gathered
// class has one.
absl::StatusOr<Choice> ByFourRobotRules(const ConfigClass& of);

}  // namespace ringsynth::table_free

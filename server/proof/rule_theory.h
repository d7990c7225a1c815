// A rule file in linear integer arithmetic. None of the file's labels or names
// becomes a symbol.
#pragma once

#include <string>

#include "server/proof/smt.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

Term Translate(const rules::Expr& expr, int robots, const Terms& gaps);

// What Rule::Matches says of these gaps.
Term Matches(const rules::Rule& rule, int robots, const Terms& gaps);

// Follows RingTheory. Keeps n to the file's `nodes`, and defines on k gaps:
//   start        what ClaimsStart says
//   forward      robot 0 may step forward
//   disoriented  robot 0 is
// A rule that names no direction lets the robot step both ways.
std::string RuleTheory(const rules::RuleSet& set);

}  // namespace ringsynth::proof

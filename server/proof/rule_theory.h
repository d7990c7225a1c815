// A rule file in linear integer arithmetic. None of the file's labels or names
// becomes a symbol.
#pragma once

#include <string>
#include <vector>

#include "server/proof/smt.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

Term Translate(const rules::Expr& expr, int robots, const Terms& gaps);

// What Rule::Matches says of these gaps.
Term Matches(const rules::Rule& rule, int robots, const Terms& gaps);

// Keeps n to the file's `nodes`.
std::string ClaimedRings(const rules::RuleSet::Header& header);

// Follows SymmetryTheory. Defines `start` on k gaps, as ClaimsStart.
std::string StartTheory(const rules::RuleSet::Header& header, bool in_paper);

// Defines whether each rule matches the gaps of its pattern.
std::string RuleShapes(const rules::RuleSet& set);

// Follows RuleShapes. Whether a robot may step forward that counts so many on
// the occupied nodes, from its own, with these gaps between them. A rule that
// names no direction lets it step both ways.
Term ForwardInSight(const rules::RuleSet& set, const std::vector<int>& counts,
                    const Terms& gaps);

// For the paper's model and patterns of gaps alone. Follows RingTheory, takes
// in the above, and defines on k gaps:
//   forward      robot 0 may step forward
//   disoriented  robot 0 is
std::string RuleTheory(const rules::RuleSet& set);

}  // namespace ringsynth::proof

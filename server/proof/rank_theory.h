// A rule file's `rank` lines in linear integer arithmetic.
#pragma once

#include <string>

#include "server/rules/syntax.h"

namespace ringsynth::proof {

// Needs GapsNext and their Weber bound `weber_next`. Defines `rank_falls`.
//
// The first line that matches a class gives its rank: the least among the
// readings that match. Missing parts are 0, and the Weber bound comes last. A
// ring has finitely many classes, so a rank needs no lower bound.
std::string RankTheory(const rules::RuleSet::Header& header);

}  // namespace ringsynth::proof

// The model in linear integer arithmetic, for k robots and any n. Robot i
// stands just before gap i.
#pragma once

#include <string>

#include "server/proof/smt.h"

namespace ringsynth::proof {

// The gaps before and after a step.
inline Terms GapsNow(int robots) { return Numbered("g", robots); }
inline Terms GapsNext(int robots) { return Numbered("h", robots); }
// Each robot's step: 1 forward, -1 backward or 0.
inline Terms Steps(int robots) { return Numbered("d", robots); }

// Declares the constant `name`, and makes it the Weber bound of these gaps.
std::string WeberBound(const Term& name, const Terms& gaps);

// Declares n and GapsNow, as any configuration of any ring.
std::string AnyConfiguration(int robots);

// Follows that. Defines on k gaps: gathered, periodic, mirrored (some mirror
// maps them to themselves) and lost_by_symmetry.
std::string SymmetryTheory(int robots);

// Both of those, and the Weber bound `weber`. Defines on k gaps:
//   cut_cost    the moves that gathering takes if nobody enters the last gap
//   best_cut    no other gap is cheaper to avoid
//   approaches  there is one Weber node, and robot 0's step forward nears it
std::string RingTheory(int robots);

// Declares Steps, of which one at least is not 0, and defines their number,
// `moved`, and GapsNext.
std::string StepTheory(int robots);

}  // namespace ringsynth::proof

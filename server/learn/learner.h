// From lessons to a short rule file that agrees with them all.
#pragma once

#include <vector>

#include "server/learn/teacher.h"

namespace ringsynth::learn {

// Rules that make one of the optimal decisions in every start, and `start not`
// lines for the other lessons. Fails with CANCELLED if stopped, and with
// RESOURCE_EXHAUSTED if it finds no guard for some lesson.
absl::StatusOr<rules::RuleSet> Learn(int robots,
                                     const std::vector<Lesson>& lessons,
                                     const StopCheck& stop);

}  // namespace ringsynth::learn

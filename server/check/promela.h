// The question that Verify() answers, as a model for Spin. It is the plain
// model, with named robots on numbered nodes, so that it is easy to audit.
#pragma once

#include <cstdint>
#include <string>

#include "server/check/verifier.h"
#include "server/rules/syntax.h"

namespace ringsynth::check {

inline constexpr int kMaxPromelaRobots = 16;
// In the list of starts, and again in the table of views.
inline constexpr int64_t kMaxPromelaNumbers = 250'000;
// To list the views of robots with lights: classes times their colourings. On
// a graph that is no ring: all placements.
inline constexpr int64_t kMaxPromelaPlacements = 1'000'000;

// Each rule becomes an expression, so Spin checks its meaning too. The robots
// must count as the set's header says.
absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const rules::RuleSet& set, Starts starts);

// Lists every view in which a robot moves or changes its light.
absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const Algorithm& algorithm, Starts starts,
                                      const StopCheck& stop);

}  // namespace ringsynth::check

// Reads the rule language that docs/reference/rules.md describes.
#pragma once

#include <cstdint>

#include "absl/status/statusor.h"
#include "server/rules/expression_parser.h"
#include "server/rules/syntax.h"

namespace ringsynth::rules {

inline constexpr int64_t kMaxRuleFileBytes = 1 << 20;
inline constexpr int kMaxRules = 1000;
inline constexpr int kMaxClassPatterns = 100;  // Of each directive.
inline constexpr int kMaxRankParts = 8;

// No expression of the result can overflow in Evaluate(), on any ring.
absl::StatusOr<RuleSet> ParseRules(Source source);

}  // namespace ringsynth::rules

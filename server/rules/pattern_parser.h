// The left side of a rule, and the classes of a start or rank line.
#pragma once

#include <string>
#include <vector>

#include "server/rules/expression_parser.h"

namespace ringsynth::rules {

inline constexpr int kMaxWarnings = 20;

// With its guard. Fails if it asks for what the header's robots cannot see.
absl::Status ReadViewPattern(Tokens& tokens, const RuleSet::Header& header,
                             Rule& rule, std::vector<std::string>& warnings);

// All k gaps, and a guard. Returns the names that they bind.
absl::StatusOr<Scope> ReadClassPattern(Tokens& tokens,
                                       const RuleSet::Header& header,
                                       Rule& shape,
                                       std::vector<std::string>& warnings);

}  // namespace ringsynth::rules

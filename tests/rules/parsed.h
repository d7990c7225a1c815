#pragma once

#include <string>

#include "server/rules/parser.h"

namespace ringsynth::rules {

inline absl::StatusOr<RuleSet> Parsed(const std::string& bytes) {
  ASSIGN_OR_RETURN(Source source, Source::Decode("a.rules", bytes));
  return ParseRules(std::move(source));
}

}  // namespace ringsynth::rules

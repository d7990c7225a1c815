// Numbers and conditions in a rule file.
#pragma once

#include <string>

#include "server/rules/syntax.h"
#include "server/rules/tokens.h"

namespace ringsynth::rules {

inline constexpr int kMaxNesting = 32;

// What an expression may use.
struct Scope {
  int robots = 0;  // 0 if k is not fixed.
  // One for each gap of the pattern; empty if it has none.
  std::vector<std::string> names;
};

// A word that may name a gap.
bool IsName(const Token& token);

// No result can overflow in Evaluate(), on any ring.
absl::StatusOr<Expr> ReadNumber(Tokens& tokens, const Scope& scope);
absl::StatusOr<Expr> ReadCondition(Tokens& tokens, const Scope& scope);

}  // namespace ringsynth::rules

// Rules back to text that parses to the same tree.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "server/rules/syntax.h"

namespace ringsynth::rules {

// "<=", "and"; empty for a kind without operands.
absl::string_view Sign(Expr::Kind kind);

// Every gap that `expr` uses must have a name in `pattern`.
std::string Print(const Expr& expr, absl::Span<const PatternItem> pattern);
// The pattern and the guard.
std::string PrintShape(const Rule& rule);
std::string Print(const Rule& rule);
std::string Print(const RuleSet& set);

// The first lines of a rule file.
inline std::string ModelLines(int robots, const Model& model) {
  return Print(RuleSet{.header = {.robots = robots, .model = model}});
}

}  // namespace ringsynth::rules

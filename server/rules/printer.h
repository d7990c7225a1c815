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

// A rule as its picture, with `action` beside the robot's row. It ends its last
// line, and leaves an empty one after a picture of several rows.
std::string DrawPatch(Patch patch, absl::Span<const std::string> words,
                      absl::string_view action);

// The first lines of a rule file. `graphs` is empty for rings.
std::string ModelLines(int robots, const Model& model,
                       std::vector<Graph> graphs = {});

}  // namespace ringsynth::rules

// The lines that only a file for graphs other than rings has.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/rules/syntax.h"

namespace ringsynth::rules {

// What follows `directive`, if the line begins with that word and is no rule.
std::optional<absl::string_view> After(absl::string_view directive,
                                       absl::string_view line);

// "grid", or graphs as --graph names them, with spaces between.
absl::Status AddGraphs(absl::string_view text, GraphClaim& claim);

// Whether the rest of a `start` line is one that ParseFormation() is for.
bool IsFormation(absl::string_view text);

// "@0,1:ab", perhaps with "on grid:3x4"; or "corner" or "anywhere" and a
// picture such as "a b / . a".
absl::StatusOr<Formation> ParseFormation(absl::string_view text,
                                         const RuleSet::Header& header);

std::string Print(const Formation& formation);

// One line for each start. One that is on all of `graphs` has a single line.
std::string LinesOfNodes(absl::string_view directive,
                         absl::Span<const Placement> starts,
                         absl::Span<const Graph> graphs);

// The placements that a line stands for, perhaps several of one class.
absl::Status ForEachPlacement(
    const Formation& formation, Ring ring, const Graph& graph, bool chirality,
    absl::FunctionRef<absl::Status(const Placement&)> visit);

// Whether the start is in the class of one of those.
bool Covers(const Formation& formation, const Placement& start, bool chirality);

}  // namespace ringsynth::rules

// Graphs as --graph names them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/model/graph.h"

namespace ringsynth {

inline constexpr int kMostGraphs = 10'000;

// Whether the text begins as the name of a graph does, and so is no path.
bool IsGraphName(absl::string_view text);

// The "9" of "ring:9". Empty for any other graph.
std::optional<std::string> RingSizesIn(absl::string_view text);

// Each text is as "grid:3x4" or "edges:0-1,1-2", and its sizes may be ranges
// and lists. Ascending, and each graph once. A ring is refused.
absl::StatusOr<std::vector<Graph>> ParseGraphs(
    absl::Span<const std::string> texts);

// "grid:3x4", or "16 graphs from grid:3x3 to grid:6x6".
std::string DescribeGraphs(absl::Span<const Graph> graphs);

}  // namespace ringsynth

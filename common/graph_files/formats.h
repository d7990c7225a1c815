// The reader of each format. All take decoded text.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "common/base/status.h"
#include "common/model/graph.h"

namespace ringsynth::graph_files {

// A graph with the names that its file has, and not yet checked.
struct Drawing {
  std::vector<Graph::Edge> edges;
  std::vector<std::string> nodes;  // Those that may have no edge.
  std::map<std::string, std::string> labels;
};

absl::StatusOr<Drawing> ReadEdgeList(absl::string_view text);

bool IsDot(absl::string_view text);
absl::StatusOr<Drawing> ReadDot(absl::string_view text);

absl::StatusOr<Drawing> ReadGraphMl(absl::string_view text);

bool IsGraph6(absl::string_view text);
absl::StatusOr<std::vector<Graph>> ReadGraph6(absl::string_view text);

// Only of what a node's name may have: "(0, 1)" becomes 0.1, and "New York"
// New_York.
std::string FittingName(absl::string_view name);

// "line 3", to say where an error is.
inline std::string LineAt(absl::string_view text, size_t offset) {
  return absl::StrCat("line ",
                      std::ranges::count(text.substr(0, offset), '\n') + 1);
}

}  // namespace ringsynth::graph_files

// Graphs from an edge list, or from a file in graph6, DOT or GraphML.
#pragma once

#include <string>
#include <vector>

#include "common/model/graph.h"

namespace ringsynth {

inline constexpr int64_t kMaxGraphFileBytes = 16 << 20;

struct GraphFile {
  std::vector<Graph> graphs;  // Only graph6 has more than one.
  // Which nodes go by other names than the user may expect.
  std::vector<std::string> notes;
};

// The content tells the format; the name's extension only settles which error a
// broken file gets.
absl::StatusOr<GraphFile> ParseGraphFile(absl::string_view name,
                                         std::string bytes);

}  // namespace ringsynth

#include "client/cli/graph_options.h"

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/model/graph_text.h"

namespace ringsynth::cli {

Option GraphOption() {
  return {
      .name = "--graph",
      .placeholder = "GRAPH",
      .help =
          "In place of -n: ring:9, line:7, grid:3x4, torus:3x4, complete:5, "
          "star:5, hypercube:3, edges:0-1,1-2 or a file. Sizes take ranges. "
          "Repeatable.",
      .repeatable = true};
}

absl::Status SettleGraphs(Arguments& arguments) {
  const absl::Span<const std::string> given = arguments.All("--graph");
  if (given.empty()) return absl::OkStatus();
  if (arguments.Has("--nodes")) return BadInput("give either -n or --graph");
  std::vector<std::string> rings;
  for (const std::string& graph : given) {
    if (const auto sizes = RingSizesIn(graph)) rings.push_back(*sizes);
  }
  if (rings.size() != given.size()) return absl::OkStatus();
  arguments.Remove("--graph");
  arguments.Add("--nodes", absl::StrJoin(rings, ","));
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Graph>> ReadGraphs(const Arguments& arguments) {
  return In("--graph", ParseGraphs(arguments.All("--graph")));
}

}  // namespace ringsynth::cli

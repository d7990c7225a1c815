#include "client/cli/graph_options.h"

#include <iostream>
#include <set>

#include "absl/strings/str_join.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/graph_files/graph_file.h"
#include "common/model/graph_text.h"

namespace ringsynth::cli {
namespace {

// A mistyped name, such as "gird:3x4", gets the error for a name.
bool NamesGraphFile(const std::string& text) {
  std::error_code ignored;
  return !IsGraphName(text) && (std::filesystem::exists(text, ignored) ||
                                text.find_first_of("./") < text.find(':'));
}

absl::Status AddGraphsOfFile(const std::string& path, Arguments& arguments) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path, kMaxGraphFileBytes));
  ASSIGN_OR_RETURN(const GraphFile file,
                   ParseGraphFile(path, std::move(bytes)));
  for (const std::string& note : file.notes)
    std::cerr << "ringsynth: " << Printable(path) << ": " << note << "\n";
  for (const Graph& graph : file.graphs) arguments.Add("--graph", graph.Name());
  return absl::OkStatus();
}

}  // namespace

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
  const std::vector given(arguments.All("--graph").begin(),
                          arguments.All("--graph").end());
  if (given.empty()) return absl::OkStatus();
  if (arguments.Has("--nodes")) return BadInput("give either -n or --graph");
  std::vector<std::string> rings;
  for (const std::string& graph : given) {
    if (const auto sizes = RingSizesIn(graph)) rings.push_back(*sizes);
  }
  arguments.Remove("--graph");
  if (rings.size() == given.size()) {
    arguments.Add("--nodes", absl::StrJoin(rings, ","));
    return absl::OkStatus();
  }
  for (const std::string& graph : given) {
    if (NamesGraphFile(graph)) {
      RETURN_IF_ERROR(AddGraphsOfFile(graph, arguments));
    } else {
      arguments.Add("--graph", graph);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Graph>> ReadGraphs(const Arguments& arguments) {
  // One by one, since a sweep may have more graphs than one request.
  std::set<Graph> all;
  for (const std::string& name : arguments.All("--graph")) {
    ASSIGN_OR_RETURN(const auto graphs, In("--graph", ParseGraphs({name})));
    all.insert(graphs.begin(), graphs.end());
    if (all.size() > kMostGraphs)
      return OverLimit("--graph: these are more than the limit of ",
                       Counted(kMostGraphs, "graph"));
  }
  return std::vector(all.begin(), all.end());
}

}  // namespace ringsynth::cli

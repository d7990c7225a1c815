#include "client/cli/graph_options.h"

#include <fstream>
#include <iostream>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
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

// What follows "graph" in the head of a rule file or a table: graphs, or a kind
// of them. The server reads the file in earnest, so a pipe is left alone.
std::vector<std::string> GraphWordsOfFile(const Arguments& arguments) {
  std::error_code ignored;
  if (arguments.operands().empty() ||
      !std::filesystem::is_regular_file(arguments.operands()[0], ignored))
    return {};
  std::string head(64 << 10, '\0');
  std::ifstream(arguments.operands()[0]).read(head.data(), std::ssize(head));
  head.resize(head.rfind('\n') + 1);
  for (absl::string_view line : absl::StrSplit(head, '\n')) {
    line = line.substr(0, line.find('#'));
    const size_t at = line.find("graph ");
    if (at == line.npos) continue;
    line.remove_prefix(at + 6);
    std::vector<std::string> words =
        absl::StrSplit(line.substr(0, line.find_first_of(";\"")),
                       absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (std::ranges::all_of(words, IsGraphName) ||
        (words.size() == 1 &&
         (words[0] == "line" || words[0] == "grid" || words[0] == "torus")))
      return words;
  }
  return {};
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

Arguments WithGraphsOfFile(Arguments arguments) {
  if (arguments.Has("--nodes") || arguments.Has("--graph")) return arguments;
  for (std::string& word : GraphWordsOfFile(arguments)) {
    if (IsGraphName(word)) arguments.Add("--graph", std::move(word));
  }
  return arguments;
}

absl::Status AskForGraphsOfFile(const Arguments& arguments) {
  const std::vector<std::string> words = GraphWordsOfFile(arguments);
  if (words.empty()) return absl::OkStatus();
  return BadInput("give the graph, as in --graph ", Printable(words[0]),
                  IsGraphName(words[0]) ? ""
                  : words[0] == "line"  ? ":5"
                                        : ":4x4");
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

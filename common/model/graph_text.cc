#include "common/model/graph_text.h"

#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/numbers.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kFamilies[] = {
    "ring", "line", "grid", "torus", "complete", "star", "hypercube", "edges"};

struct GraphName {
  explicit GraphName(absl::string_view text) {
    const std::pair<absl::string_view, absl::string_view> parts =
        absl::StrSplit(text, absl::MaxSplits(':', 1));
    family = absl::AsciiStrToLower(absl::StripAsciiWhitespace(parts.first));
    rest = PlainSigns(absl::StripAsciiWhitespace(parts.second));
  }

  std::string family;
  std::string rest;
};

absl::Status AddGraph(absl::StatusOr<Graph> graph, std::set<Graph>& graphs) {
  RETURN_IF_ERROR(graph.status());
  graphs.insert(*std::move(graph));
  if (graphs.size() <= kMostGraphs) return absl::OkStatus();
  return OverLimit("these are more than the limit of ",
                   Counted(kMostGraphs, "graph"));
}

absl::StatusOr<std::set<int>> ParseSizes(absl::string_view text) {
  return ParseNumbers(text, 0, kMaxNodes, kMostGraphs);
}

// "3..6x3,5" has each number of rows with each number of columns. "3x4,5x6" is
// a list of pairs.
absl::Status AddPlanes(Graph::Kind kind, absl::string_view text,
                       std::set<Graph>& graphs) {
  const std::string plain =
      absl::StrReplaceAll(text, {{"×", "x"}, {"X", "x"}, {"*", "x"}});
  std::vector<absl::string_view> pairs = {plain};
  if (std::ranges::count(plain, 'x') > 1) pairs = absl::StrSplit(plain, ',');
  for (const absl::string_view pair : pairs) {
    const std::vector<absl::string_view> sides = absl::StrSplit(pair, 'x');
    if (sides.size() != 2) {
      return BadInput("give the rows and the columns, as in ", Name(kind),
                      ":3x4");
    }
    ASSIGN_OR_RETURN(const auto all_rows, In("rows", ParseSizes(sides[0])));
    ASSIGN_OR_RETURN(const auto all_columns,
                     In("columns", ParseSizes(sides[1])));
    for (const int rows : all_rows) {
      for (const int columns : all_columns)
        RETURN_IF_ERROR(AddGraph(Graph::Lattice(kind, rows, columns), graphs));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Graph> OfOneSize(absl::string_view family, int size) {
  if (family == "line") return Graph::Lattice(Graph::Kind::kLine, 1, size);
  // One node too many is enough to be refused.
  const int nodes =
      std::min(family == "hypercube" ? 1 << std::min(size, 30) : size,
               kMaxListedNodes + 1);
  std::vector<Graph::Edge> edges;
  for (int to = 0; to < nodes; ++to) {
    for (int from = 0; from < to; ++from) {
      if (family == "star"
              ? from == 0
              : family == "complete" || std::has_single_bit(0U + (from ^ to))) {
        edges.emplace_back(absl::StrCat(from), absl::StrCat(to));
      }
    }
  }
  return Graph::OfEdges(edges, {}, absl::StrCat(family, ":", size));
}

absl::StatusOr<Graph> ParseEdges(absl::string_view text) {
  if (text.find_first_of("<>") != text.npos || absl::StrContains(text, "→"))
    return BadInput("the graph is directed; write an edge as 0-1");
  std::vector<Graph::Edge> edges;
  for (const absl::string_view edge :
       absl::StrSplit(text, absl::ByAnyChar(",;"), absl::SkipWhitespace())) {
    const std::vector<absl::string_view> ends = absl::StrSplit(edge, '-');
    if (ends.size() != 2)
      return BadInput(Quoted(edge), " is no edge, such as 0-1");
    edges.emplace_back(absl::StripAsciiWhitespace(ends[0]),
                       absl::StripAsciiWhitespace(ends[1]));
  }
  return Graph::OfEdges(edges);
}

// For "path:5", "3x3" or "grid3x3". Empty if nothing comes to mind.
std::string NameMeant(const GraphName& name) {
  const size_t digit = name.family.find_first_of("0123456789");
  const std::string sizes =
      absl::StrCat(absl::ClippedSubstr(name.family, digit), name.rest);
  std::string family = name.family.substr(0, digit);
  absl::StripAsciiWhitespace(&family);
  if (family == "path" || family == "chain") family = "line";
  if (family == "cycle") family = "ring";
  if (family == "mesh" || (family.empty() && absl::StrContains(sizes, 'x')))
    family = "grid";
  if (family == name.family || std::ranges::count(kFamilies, family) == 0)
    return "";
  return absl::StrCat(family, ":", sizes);
}

absl::Status AddGraphs(const GraphName& name, std::set<Graph>& graphs) {
  const auto& [family, rest] = name;
  if (const std::string meant = NameMeant(name); !meant.empty())
    return BadInput("this names no graph; did you mean ", Quoted(meant), "?");
  RETURN_IF_ERROR(ParseName(family, kFamilies).status());
  if (family == "ring")
    return BadInput("a ring does not go with another graph");
  if (family == "edges") return AddGraph(ParseEdges(rest), graphs);
  if (family == "grid") return AddPlanes(Graph::Kind::kGrid, rest, graphs);
  if (family == "torus") return AddPlanes(Graph::Kind::kTorus, rest, graphs);
  if (rest.empty()) return BadInput("give the size, as in ", family, ":5");
  ASSIGN_OR_RETURN(const std::set<int> sizes, ParseSizes(rest));
  for (const int size : sizes)
    RETURN_IF_ERROR(AddGraph(OfOneSize(family, size), graphs));
  return absl::OkStatus();
}

}  // namespace

bool IsGraphName(absl::string_view text) {
  return absl::StrContains(text, ':') &&
         std::ranges::count(kFamilies, GraphName(text).family) > 0;
}

std::optional<std::string> RingSizesIn(absl::string_view text) {
  GraphName name(text);
  if (name.family != "ring") return std::nullopt;
  return std::move(name.rest);
}

absl::StatusOr<std::vector<Graph>> ParseGraphs(
    absl::Span<const std::string> texts) {
  // Each of the others may take a search for its symmetries.
  constexpr int kMostListed = 100;
  constexpr int kMostSymmetriesInAll = 2 * kMaxSymmetries;
  std::set<Graph> graphs;
  for (int listed = 0; const std::string& text : texts) {
    const GraphName name(text);
    RETURN_IF_ERROR(In(Quoted(text), AddGraphs(name, graphs)));
    if (name.family == "line" || name.family == "grid" ||
        name.family == "torus")
      continue;
    int symmetries = 0;
    for (const Graph& graph : graphs) symmetries += graph.listed_symmetries();
    if (symmetries > kMostSymmetriesInAll) {
      return OverLimit("together these graphs have more than the limit of ",
                       FormatCount(kMostSymmetriesInAll), " symmetries");
    }
    if (++listed > kMostListed) {
      return OverLimit("these are more than the limit of ", kMostListed,
                       " graphs that are no lines, grids or tori");
    }
  }
  return std::vector(graphs.begin(), graphs.end());
}

std::string DescribeGraphs(absl::Span<const Graph> graphs) {
  if (graphs.size() > 4) {
    return absl::StrCat(Counted(std::ssize(graphs), "graph"), " from ",
                        graphs.front().Describe(), " to ",
                        graphs.back().Describe());
  }
  std::string text;
  for (const Graph& graph : graphs) {
    absl::StrAppend(&text,
                    text.empty()               ? ""
                    : &graph == &graphs.back() ? " and "
                                               : ", ",
                    graph.Describe());
  }
  return text;
}

}  // namespace ringsynth

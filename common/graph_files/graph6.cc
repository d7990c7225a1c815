// Nauty's own reader ends the process on a bad line, so it is of no use here.
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/graph_files/formats.h"

namespace ringsynth::graph_files {
namespace {

constexpr int kMostGraphsInFile = 1'000;

// Each character stands for six bits.
bool IsSixBits(absl::string_view word) {
  return std::ranges::all_of(word, [](char c) { return c >= '?' && c <= '~'; });
}

// Empty if the line has no graph.
absl::string_view CodeIn(absl::string_view line) {
  line = absl::StripAsciiWhitespace(line.substr(0, line.find('#')));
  return absl::StripPrefix(line, ">>graph6<<");
}

absl::StatusOr<Graph> FromGraph6(absl::string_view code) {
  if (code[0] == '&' || absl::StartsWith(code, ">>digraph6"))
    return BadInput("the graph is directed: this is digraph6");
  if (code[0] == ':' || absl::StartsWith(code, ">>sparse6"))
    return BadInput("this is sparse6; convert it to graph6, as by copyg -g");
  const size_t head = code[0] == '~' ? 4 : 1;
  if (!IsSixBits(code) || code.size() < head)
    return BadInput(Quoted(code), " is not graph6");
  int64_t nodes = 0;
  for (size_t i = head > 1 ? 1 : 0; i < head; ++i)
    nodes = nodes * 64 + (code[i] - '?');
  const int64_t pairs = nodes * (nodes - 1) / 2;
  const int64_t size = (pairs + 5) / 6;
  if (code.size() != head + size ||
      (code.back() - '?') % (1 << (6 * size - pairs)) != 0) {
    return BadInput(Quoted(code), " is not graph6: it does not fit ",
                    Counted(nodes, "node"));
  }
  Drawing drawing;
  // One node too many is enough to be refused.
  for (int to = 0, bit = 0; to < nodes && to <= kMaxListedNodes; ++to) {
    drawing.nodes.push_back(absl::StrCat(to));
    for (int from = 0; from < to; ++from, ++bit) {
      if (((code[head + bit / 6] - '?') >> (5 - bit % 6) & 1) != 0)
        drawing.edges.emplace_back(drawing.nodes[from], drawing.nodes[to]);
    }
  }
  return Graph::OfEdges(drawing.edges, drawing.nodes);
}

}  // namespace

bool IsGraph6(absl::string_view text) {
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const absl::string_view code = CodeIn(line);
    if (code.empty()) continue;
    return absl::StartsWith(code, ">>") ||
           IsSixBits(code.substr(code[0] == ':' || code[0] == '&' ? 1 : 0));
  }
  return false;
}

absl::StatusOr<std::vector<Graph>> ReadGraph6(absl::string_view text) {
  std::vector<std::pair<int, absl::string_view>> codes;
  for (int number = 0;
       const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    if (!CodeIn(line).empty()) codes.emplace_back(number, CodeIn(line));
    if (codes.size() > kMostGraphsInFile) {
      return OverLimit("the file has more than the limit of ",
                       Counted(kMostGraphsInFile, "graph"));
    }
  }
  if (codes.empty()) return BadInput("the file is empty: it has no graph");
  std::vector<Graph> graphs;
  for (const auto& [number, code] : codes) {
    ASSIGN_OR_RETURN(graphs.emplace_back(),
                     In(absl::StrCat("line ", number), FromGraph6(code)));
  }
  return graphs;
}

}  // namespace ringsynth::graph_files

#include "common/graph_files/graph_file.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/base/encoding.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/graph_files/formats.h"

namespace ringsynth {
namespace graph_files {
namespace {

// Gives the nodes names that fit, and never one name to two of them.
absl::StatusOr<GraphFile> Settled(Drawing drawing) {
  std::map<std::string, std::string> originals;
  std::vector<std::string> renamed;
  const auto rename = [&](std::string& name) -> absl::Status {
    std::string fitting = FittingName(name);
    const auto [known, is_new] = originals.emplace(fitting, name);
    if (known->second != name) {
      return BadInput("the nodes ", Quoted(known->second), " and ",
                      Quoted(name), " would both be called ", Quoted(fitting),
                      ", since a name has only letters, digits, _ and .");
    }
    if (is_new && fitting != name)
      renamed.push_back(absl::StrCat(Quoted(name), " is called ", fitting));
    name = std::move(fitting);
    return absl::OkStatus();
  };
  for (std::string& node : drawing.nodes) RETURN_IF_ERROR(rename(node));
  for (auto& [from, to] : drawing.edges) {
    RETURN_IF_ERROR(rename(from));
    RETURN_IF_ERROR(rename(to));
  }
  ASSIGN_OR_RETURN(Graph graph, Graph::OfEdges(drawing.edges, drawing.nodes));
  GraphFile file{{std::move(graph)}};
  if (!renamed.empty()) {
    file.notes.push_back("the node " + renamed[0]);
    if (renamed.size() > 1)
      file.notes[0] += ", and likewise " + Counted(renamed.size() - 1, "other");
  }
  for (const auto& [node, label] : drawing.labels) {
    if (label == node || label.empty()) continue;
    file.notes.push_back(
        absl::StrCat("nodes go by their ids, so the one with the label ",
                     Quoted(label), " is called ", FittingName(node)));
    break;
  }
  return file;
}

absl::StatusOr<GraphFile> ParseDecoded(absl::string_view name,
                                       const DecodedText& decoded) {
  if (!decoded.fault.empty()) {
    return BadInput(LineAt(decoded.text, decoded.fault_offset), ": ",
                    decoded.fault);
  }
  // Signs that are invisible or look alike must not make two nodes of one.
  std::string text = absl::StrReplaceAll(
      PlainSigns(decoded.text),
      {{"\u00ad", ""}, {"\u200b", ""}, {"\u200e", ""}, {"\u2060", ""}});
  for (int digit = 0; digit < 10; ++digit) {
    const std::string wide = {'\xef', '\xbc', static_cast<char>(0x90 + digit)};
    absl::StrReplaceAll({{wide, absl::StrCat(digit)}}, &text);
  }
  const auto named = [&](absl::string_view extension) {
    return absl::EndsWithIgnoreCase(name, extension);
  };
  const bool is_xml =
      absl::StartsWith(absl::StripLeadingAsciiWhitespace(text), "<");
  if (!is_xml && !IsDot(text) && (IsGraph6(text) || named(".g6"))) {
    ASSIGN_OR_RETURN(std::vector<Graph> graphs, ReadGraph6(text));
    return GraphFile{std::move(graphs)};
  }
  const bool is_dot = IsDot(text) || named(".dot") || named(".gv");
  ASSIGN_OR_RETURN(Drawing drawing, (is_xml   ? ReadGraphMl
                                     : is_dot ? ReadDot
                                              : ReadEdgeList)(text));
  ASSIGN_OR_RETURN(GraphFile file, Settled(std::move(drawing)));
  if (decoded.guessed &&
      !std::ranges::all_of(file.graphs[0].Name(), absl::ascii_isascii))
    file.notes.emplace_back(
        "it is not UTF-8, so names are read as Windows-1252");
  return file;
}

}  // namespace

std::string FittingName(absl::string_view name) {
  // These two signs have a meaning in lists of edges and in observations.
  std::string fitting =
      absl::StrReplaceAll(PlainSigns(name), {{"→", "_"}, {"∅", "_"}});
  if (absl::StartsWith(fitting, "(") && absl::EndsWith(fitting, ")")) {
    fitting = absl::StrReplaceAll(fitting.substr(1, fitting.size() - 2),
                                  {{", ", "."}, {",", "."}, {"'", ""}});
  }
  for (char& sign : fitting) {
    if (absl::ascii_isascii(sign) && !absl::ascii_isalnum(sign) && sign != '.')
      sign = '_';
  }
  return fitting;
}

}  // namespace graph_files

absl::StatusOr<GraphFile> ParseGraphFile(absl::string_view name,
                                         std::string bytes) {
  const std::string shown = Printable(name);
  ASSIGN_OR_RETURN(const DecodedText decoded,
                   DecodeText(shown, std::move(bytes)));
  return In(shown, graph_files::ParseDecoded(name, decoded));
}

}  // namespace ringsynth

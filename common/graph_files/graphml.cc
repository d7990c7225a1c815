#include <pugixml.hpp>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/base/text.h"
#include "common/graph_files/formats.h"

namespace ringsynth::graph_files {
namespace {

// Without the prefix of its namespace.
bool IsElement(pugi::xml_node element, absl::string_view name) {
  const absl::string_view own = element.name();
  return own.substr(own.find(':') + 1) == name;
}

pugi::xml_node Inside(pugi::xml_node element, absl::string_view name) {
  return element.find_node(
      [&](pugi::xml_node each) { return IsElement(each, name); });
}

std::string TextIn(pugi::xml_node element) {
  return std::string(absl::StripAsciiWhitespace(element.text().get()));
}

bool IsDirectedEdge(pugi::xml_node edge) {
  // yEd calls every graph directed, and then draws some edges without arrows.
  if (const pugi::xml_node arrows = Inside(edge, "Arrows")) {
    const auto bare = [&](const char* end) {
      return absl::string_view(arrows.attribute(end).value()) == "none";
    };
    if (bare("source") && bare("target")) return false;
  }
  return edge.attribute("directed")
      .as_bool(absl::EqualsIgnoreCase(
          edge.parent().attribute("edgedefault").value(), "directed"));
}

// yEd shows no ids, so its labels are the names if they tell all nodes apart.
void NameByLabels(Drawing& drawing) {
  std::set<std::string> distinct;
  for (const auto& [node, label] : drawing.labels)
    distinct.insert(absl::AsciiStrToLower(FittingName(label)));
  if (distinct.size() < drawing.nodes.size() || distinct.contains("")) return;
  for (std::string& node : drawing.nodes) node = drawing.labels[node];
  for (Graph::Edge& edge : drawing.edges)
    edge = {drawing.labels[edge.first], drawing.labels[edge.second]};
  drawing.labels.clear();
}

absl::Status AddElement(pugi::xml_node element, const char* label_key,
                        Drawing& drawing) {
  if (IsElement(element, "hyperedge"))
    return BadInput("the graph has a hyperedge");
  if (IsElement(element, "node")) {
    if (Inside(element, "graph"))
      return BadInput("a node holds a graph of its own; ungroup it");
    const std::string id = element.attribute("id").value();
    pugi::xml_node label = Inside(element, "NodeLabel");
    if (!label) label = element.find_child_by_attribute("key", label_key);
    if (!drawing.labels.emplace(id, TextIn(label)).second)
      return BadInput("two nodes have the id ", Quoted(id));
    drawing.nodes.push_back(id);
  } else if (IsElement(element, "edge")) {
    if (IsDirectedEdge(element))
      return BadInput("the graph is directed; save it without arrows");
    drawing.edges.emplace_back(element.attribute("source").value(),
                               element.attribute("target").value());
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Drawing> ReadGraphMl(absl::string_view text) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    return BadInput(LineAt(text, parsed.offset),
                    ": broken XML: ", parsed.description());
  }
  const pugi::xml_node root = document.document_element();
  if (!IsElement(root, "graphml"))
    return BadInput("this XML is ", Quoted(root.name()), ", not GraphML");
  const pugi::xml_node graph = root.find_child(
      [](pugi::xml_node each) { return IsElement(each, "graph"); });
  if (root.next_sibling(root.name()) || graph.next_sibling(graph.name()))
    return BadInput("it has several graphs; only graph6 may");
  const pugi::xml_node key = root.find_child([](pugi::xml_node each) {
    const absl::string_view name = each.attribute("attr.name").value();
    return absl::string_view(each.attribute("for").value()) == "node" &&
           (absl::EqualsIgnoreCase(name, "label") || name == "name");
  });
  Drawing drawing;
  for (const pugi::xml_node element : graph) {
    const absl::Status added =
        AddElement(element, key.attribute("id").value(), drawing);
    if (!added.ok()) return In(LineAt(text, element.offset_debug()), added);
  }
  for (const auto& [from, to] : drawing.edges) {
    if (drawing.labels.contains(from) && drawing.labels.contains(to)) continue;
    return BadInput("an edge ends in ",
                    Quoted(drawing.labels.contains(from) ? to : from),
                    ", and no node has that id");
  }
  if (Inside(graph, "NodeLabel")) NameByLabels(drawing);
  return drawing;
}

}  // namespace ringsynth::graph_files

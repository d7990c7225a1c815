#include "server/rules/graph_lines.h"

#include <cstdlib>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "common/model/names.h"
#include "common/model/placement.h"

namespace ringsynth::rules {
namespace {

using Where = Formation::Where;

absl::Status ReadNodes(absl::string_view text, const RuleSet::Header& header,
                       Formation& formation) {
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(text, absl::MaxSplits(" on ", 1));
  ASSIGN_OR_RETURN(NamedPlacement named, NamedPlacement::Parse(parts.first));
  formation.nodes = std::move(named.nodes);
  ASSIGN_OR_RETURN(
      formation.lights,
      ParseLights(named.lights, static_cast<int>(formation.nodes.size()),
                  header.model.colours));
  formation.lights.resize(formation.nodes.size());
  if (!parts.second.empty()) {
    ASSIGN_OR_RETURN(const auto graphs,
                     ParseGraphs({std::string(parts.second)}));
    if (graphs.size() != 1) return BadInput("name one graph after \"on\"");
    if (!graphs[0].is_lattice() &&
        !std::ranges::binary_search(header.graphs.listed, graphs[0]))
      return BadInput("the graph after \"on\" is not in the file's graph line");
    formation.graph = graphs[0];
  }
  // A lattice that lacks a node leaves the line out, so a slip would go unseen.
  const std::vector<Graph>& listed = header.graphs.listed;
  for (const std::string& node : formation.nodes) {
    const auto has = [&](const Graph& graph) {
      return graph.NodeNamed(node).ok();
    };
    if (formation.graph) {
      RETURN_IF_ERROR(formation.graph->NodeNamed(node).status());
    } else if (!listed.empty() && std::ranges::none_of(listed, has)) {
      return listed.back().NodeNamed(node).status();
    } else if (header.model.sensor.short_sighted() &&
               node.find_first_not_of("0123456789.") != node.npos) {
      return BadInput(Quoted(node),
                      " is no node; give its number, or ROW.COLUMN");
    }
  }
  return absl::OkStatus();
}

absl::Status ReadPlaces(absl::string_view text, const RuleSet::Header& header,
                        Formation& formation) {
  const std::string plain =
      absl::StrReplaceAll(PlainSigns(text), {{".", " . "}});
  Offset place;
  for (const absl::string_view row : absl::StrSplit(plain, '/')) {
    for (const absl::string_view word :
         absl::StrSplit(row, absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
      const int robots = word == "." ? 0 : static_cast<int>(word.size());
      ASSIGN_OR_RETURN(
          std::vector<Colour> lights,
          ParseLights(robots == 0 ? "" : word, robots, header.model.colours));
      lights.resize(robots);
      formation.lights.insert(formation.lights.end(), lights.begin(),
                              lights.end());
      formation.places.resize(formation.lights.size(), place);
      ++place.east;
    }
    place = {place.south + 1, 0};
  }
  if (place.south > 1 && !header.patch().in_plane)
    return BadInput("a line has only one row");
  if (header.graphs.kind == Graph::Kind::kListed)
    return BadInput(
        "only a line, a grid or a torus has such starts; name the nodes, as in "
        "@0,1");
  if (formation.places.empty())
    return BadInput("draw the robots, as in \"a b\" or \"a . / b a\"");
  return absl::OkStatus();
}

// The picture turned, with its top left on `origin`. Empty if it does not fit.
std::optional<Placement> Placed(const Formation& formation, const Graph& graph,
                                int turn, int origin) {
  std::vector<int> nodes;
  for (const Offset place : formation.places) {
    const Offset turned = place.Turned(turn);
    // On a torus it must not reach round to itself.
    if (std::abs(turned.south) >= graph.rows() ||
        std::abs(turned.east) >= graph.columns())
      return std::nullopt;
    nodes.push_back(graph.At(origin, turned));
    if (nodes.back() == Graph::kWall) return std::nullopt;
  }
  return Placement::Of({static_cast<int>(nodes.size()), graph.nodes()}, graph,
                       nodes, formation.lights);
}

// Where the top left corner of the lattice goes, as a picture is turned.
int CornerFor(const Graph& graph, int turn) {
  const auto [south, east] = Offset{1, 1}.Turned(turn);
  return (south < 0 ? graph.nodes() - graph.columns() : 0) +
         (east < 0 ? graph.columns() - 1 : 0);
}

// With its first robot on the top left, which need not be in the lattice else.
Formation FromFirstRobot(Formation formation) {
  const Offset first = formation.places[0];
  for (Offset& place : formation.places)
    place = {place.south - first.south, place.east - first.east};
  return formation;
}

// The robots in the same rows and columns of another grid, if they fit.
std::optional<Placement> MovedTo(const Graph& graph, const Placement& start) {
  std::vector<int> nodes;
  for (const int node : start.nodes) {
    const auto [row, column] = std::div(node, start.graph.columns());
    if (row >= graph.rows() || column >= graph.columns()) return std::nullopt;
    nodes.push_back(row * graph.columns() + column);
  }
  return Placement{.lights = start.lights, .nodes = nodes, .graph = graph};
}

std::string ByRowAndColumn(const Placement& start) {
  std::string text;
  for (const int node : start.nodes) {
    absl::StrAppend(&text, text.empty() ? "@" : ",",
                    node / start.graph.columns(), ".",
                    node % start.graph.columns());
  }
  return absl::StrCat(text, start.lights.empty() ? "" : ":",
                      Letters(start.lights));
}

// The graphs of each line, for several grids. The name of a class may be turned
// on one grid and not on the next, so a formation is sought on all of them.
std::map<std::string, std::set<Graph>> PlacesOnGrids(
    absl::Span<const Placement> starts, absl::Span<const Graph> graphs) {
  std::set<Placement> wanted;
  for (const Placement& start : starts)
    wanted.insert(start.Name(/*chirality=*/true));
  std::set<Placement> left = wanted;
  std::map<std::string, std::set<Graph>> places;
  for (const Placement& start : starts) {
    if (!left.contains(start.Name(/*chirality=*/true))) continue;
    std::vector<Placement> names;
    for (const Graph& graph : graphs) {
      const std::optional<Placement> moved = MovedTo(graph, start);
      if (!moved || !wanted.contains(moved->Name(/*chirality=*/true))) break;
      names.push_back(moved->Name(/*chirality=*/true));
    }
    if (names.size() < graphs.size()) continue;
    for (const Placement& name : names) left.erase(name);
    places[ByRowAndColumn(start)].insert(graphs.begin(), graphs.end());
  }
  for (const Placement& start : starts) {
    if (left.contains(start.Name(/*chirality=*/true)))
      places[ByRowAndColumn(start)].insert(start.graph);
  }
  return places;
}

}  // namespace

std::optional<absl::string_view> After(absl::string_view directive,
                                       absl::string_view line) {
  if (!absl::StartsWithIgnoreCase(line, directive) ||
      line.find_first_of("([") != line.npos) {
    return std::nullopt;
  }
  const absl::string_view rest = line.substr(directive.size());
  if (!rest.empty() && rest[0] != '@' && Trimmed(rest).size() == rest.size())
    return std::nullopt;
  return Trimmed(rest);
}

absl::Status AddGraphs(absl::string_view text, GraphClaim& claim) {
  if (text.find_first_of(":0123456789") == text.npos) {
    constexpr absl::string_view kKinds[] = {"ring", "line", "grid", "torus"};
    ASSIGN_OR_RETURN(const int kind, ParseName(text, kKinds));
    claim.kind = static_cast<Graph::Kind>(kind);
    return absl::OkStatus();
  }
  if (RingSizesIn(text))
    return BadInput(
        "give the sizes of rings in a line such as \"nodes n = 9\"");
  // A space ends a graph only where the next one begins.
  std::vector<std::string> names;
  for (const absl::string_view word :
       absl::StrSplit(text, absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
    if (names.empty() || IsGraphName(word)) names.emplace_back();
    absl::StrAppend(&names.back(), word, " ");
  }
  ASSIGN_OR_RETURN(claim.listed, ParseGraphs(names));
  const Graph& first = claim.listed[0];
  claim.kind = first.kind();
  for (const Graph& graph : claim.listed) {
    if (graph.is_lattice() != first.is_lattice() ||
        graph.patch(1).in_plane != first.patch(1).in_plane) {
      return BadInput("one file cannot be for both ", first.Describe(), " and ",
                      graph.Describe());
    }
  }
  return absl::OkStatus();
}

bool IsFormation(absl::string_view text) {
  return absl::StartsWith(text, "@") || After("corner", text) ||
         After("anywhere", text);
}

absl::StatusOr<Formation> ParseFormation(absl::string_view text,
                                         const RuleSet::Header& header) {
  if (header.on_ring()) {
    return BadInput(
        "such a start needs a line like \"graph grid\" above; on a ring, give "
        "its gaps, as in \"start 0,_:ab\"");
  }
  Formation formation;
  if (absl::StartsWith(text, "@")) {
    RETURN_IF_ERROR(ReadNodes(text, header, formation));
  } else {
    const std::optional<absl::string_view> corner = After("corner", text);
    formation.where = corner ? Where::kInACorner : Where::kAnywhere;
    RETURN_IF_ERROR(ReadPlaces(
        corner ? *corner : After("anywhere", text).value(), header, formation));
  }
  const size_t robots = formation.lights.size();
  if (robots > kMaxAlgorithmRobots ||
      (header.robots != 0 && robots != header.robots)) {
    return BadInput("this start has ", Counted(robots, "robot"),
                    "; the file is for ", header.robots == 0 ? "at most " : "",
                    header.robots == 0 ? kMaxAlgorithmRobots : header.robots);
  }
  return formation;
}

std::string Print(const Formation& formation) {
  if (formation.where == Where::kOnNodes) {
    return absl::StrCat(
        "@", absl::StrJoin(formation.nodes, ","), ":",
        Letters(formation.lights),
        formation.graph ? " on " + formation.graph->Name() : "");
  }
  std::string text =
      formation.where == Where::kInACorner ? "corner" : "anywhere";
  Offset next;
  for (size_t i = 0; i < formation.places.size(); ++i) {
    const Offset place = formation.places[i];
    for (; next.south < place.south; next = {next.south + 1, 0}) text += " /";
    for (; next.east <= place.east; ++next.east)
      text += next == place ? " " : " .";
    text += Letter(formation.lights[i]);
  }
  return text;
}

std::string LinesOfNodes(absl::string_view directive,
                         absl::Span<const Placement> starts,
                         absl::Span<const Graph> graphs) {
  std::map<std::string, std::set<Graph>> places;
  if (graphs.size() > 1 && graphs[0].patch(1).in_plane) {
    places = PlacesOnGrids(starts, graphs);
  } else {
    for (const Placement& start : starts)
      places[start.Text()].insert(start.graph);
  }
  std::string lines;
  for (const auto& [text, where] : places) {
    if (where.size() == graphs.size()) {
      absl::StrAppend(&lines, directive, " ", text, "\n");
      continue;
    }
    for (const Graph& graph : where)
      absl::StrAppend(&lines, directive, " ", text, " on ", graph.Name(), "\n");
  }
  return lines;
}

absl::Status ForEachPlacement(
    const Formation& formation, Ring ring, const Graph& graph, bool chirality,
    absl::FunctionRef<absl::Status(const Placement&)> visit) {
  if (formation.lights.size() != ring.robots) return absl::OkStatus();
  if (formation.where == Where::kOnNodes) {
    const auto nodes = NamedPlacement{formation.nodes}.On(ring, graph);
    // A lattice may be too small for it.
    if (formation.graph.value_or(graph) != graph ||
        (!nodes.ok() && graph.is_lattice()))
      return absl::OkStatus();
    RETURN_IF_ERROR(In("a start line", nodes.status()));
    return visit(Placement::Of(ring, graph, *nodes, formation.lights));
  }
  const bool in_corner = formation.where == Where::kInACorner;
  const Formation shape = in_corner ? formation : FromFirstRobot(formation);
  const int origins =
      in_corner || graph.kind() == Graph::Kind::kTorus ? 1 : graph.nodes();
  for (const int turn : graph.patch(1).Turns(chirality)) {
    for (int origin = 0; origin < origins; ++origin) {
      const auto start = Placed(shape, graph, turn,
                                in_corner ? CornerFor(graph, turn) : origin);
      if (start) RETURN_IF_ERROR(visit(*start));
    }
  }
  return absl::OkStatus();
}

bool Covers(const Formation& formation, const Placement& start,
            bool chirality) {
  const Graph& graph = start.graph;
  if (formation.lights.size() != start.nodes.size()) return false;
  if (formation.where == Where::kAnywhere) {
    const Formation shape = FromFirstRobot(formation);
    return std::ranges::any_of(graph.patch(1).Turns(chirality), [&](int turn) {
      return std::ranges::any_of(start.nodes, [&](int origin) {
        return Placed(shape, graph, turn, origin) == start;
      });
    });
  }
  const Placement name = start.Name(chirality);
  bool covers = false;
  ForEachPlacement(formation,
                   {static_cast<int>(start.nodes.size()), graph.nodes()}, graph,
                   chirality,
                   [&](const Placement& one) {
                     covers |= one.Name(chirality) == name;
                     return absl::OkStatus();
                   })
      .IgnoreError();
  return covers;
}

}  // namespace ringsynth::rules

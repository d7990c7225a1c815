#include "common/model/observation_text.h"

#include <array>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/placement.h"
#include "common/model/readings.h"

namespace ringsynth {
namespace {

std::string NodeText(const Observation& seen, int offset, const Model& model) {
  std::string letters;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.offset != offset) continue;
    if (sighting.colour == Sighting::kWall) return "x";
    letters.append(sighting.robots, Letter(sighting.colour));
  }
  if (letters.empty()) return ".";
  if (model.colours == 1) return absl::StrCat(letters.size());
  if (offset == 0) {
    const auto own = std::ranges::find(letters, Letter(seen.light));
    std::rotate(letters.begin(), own, own + 1);
  }
  return letters;
}

absl::Status AddNode(absl::string_view text, int offset, const Model& model,
                     Observation& seen) {
  if (model.graph.is_lattice() && offset != 0 && (text == "x" || text == "#")) {
    seen.sightings.push_back({offset, Sighting::kWall, 1});
    return absl::OkStatus();
  }
  std::map<Colour, int64_t> counts;
  if (absl::ascii_isalpha(text[0])) {
    RETURN_IF_ERROR(
        ParseLights(text, static_cast<int>(text.size()), model.colours)
            .status());
    for (const char letter : text) ++counts[letter - 'a'];
    if (offset == 0) seen.light = text[0] - 'a';
  } else if (text != "." && text != "0") {
    if (model.colours > 1)
      return BadInput(Quoted(text),
                      " is no node; give a letter for each robot");
    ASSIGN_OR_RETURN(counts[0], ParseInteger(text, 1, kMaxRobots));
  }
  if (counts.empty() && (offset == 0 || seen.nodes > 0))
    return BadInput("a node in brackets holds a robot");
  for (const auto& [colour, robots] : counts) {
    RETURN_IF_ERROR(
        CheckCounted(model.sensor, offset == 0,
                     static_cast<int>(std::min<int64_t>(robots, kMaxRobots))));
    if (robots > kMaxRobots)
      return BadInput("a node holds ", kMaxRobots, " robots at most");
    seen.sightings.push_back({offset, colour, static_cast<int16_t>(robots)});
  }
  return absl::OkStatus();
}

bool Unbracket(absl::string_view& word) {
  return word.size() > 2 && absl::ConsumePrefix(&word, "[") &&
         absl::ConsumeSuffix(&word, "]");
}

absl::Status ReadPatch(const std::vector<absl::string_view>& words,
                       const Model& model, Observation& seen) {
  const std::vector<Offset> offsets = model.patch().Offsets();
  if (words.size() != offsets.size()) {
    return BadInput("it has ", Counted(words.size(), "node"), "; visibility ",
                    model.sensor.visibility, " needs ", offsets.size(),
                    ", with the robot's own in brackets");
  }
  for (size_t i = 0; i < words.size(); ++i) {
    absl::string_view word = words[i];
    if (Unbracket(word) != (offsets[i] == Offset()) || word.empty())
      return BadInput("the middle node, and no other, is in brackets");
    RETURN_IF_ERROR(AddNode(word, offsets[i].Packed(), model, seen));
  }
  if (model.sensor.opaque) seen.HideWhatIsBehind();
  return absl::OkStatus();
}

// The nodes of a lattice form a rectangle, so each wall is straight. Opaque
// robots may hide parts of one.
absl::Status CheckWalls(const Observation& seen, const Model& model) {
  const Patch patch = model.patch();
  Observation bare;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.colour != Sighting::kWall) bare.sightings.push_back(sighting);
  }
  // The edges to the wall through each port, up to just out of sight.
  const int choices = patch.visibility + 1;
  const std::vector<Offset> offsets = patch.Offsets();
  const auto fits = [&](const std::array<int, kQuarterTurns>& room) {
    Observation walled = seen;
    walled.sightings = bare.sightings;
    for (const Offset offset : offsets) {
      if (-offset.south > room[0] || offset.east > room[1] ||
          offset.south > room[2] || -offset.east > room[3]) {
        walled.sightings.push_back({offset.Packed(), Sighting::kWall, 1});
      }
    }
    std::sort(walled.sightings.begin(), walled.sightings.end());
    if (model.sensor.opaque) walled.HideWhatIsBehind();
    return walled == seen;
  };
  // A wall that is in plain sight on its axis leaves one choice.
  std::array<std::pair<int, int>, kQuarterTurns> ranges;
  for (int port = 0; port < kQuarterTurns; ++port) {
    const Offset step = Offset::Through(port);
    int room = 0;
    while (room + 1 < choices &&
           !seen.WallAt({step.south * (room + 1), step.east * (room + 1)})) {
      ++room;
    }
    const bool may_hide =
        model.sensor.opaque && room + 1 == choices && patch.Holds(step);
    ranges[port] = {may_hide ? 1 : room, room};
  }
  std::array<int, kQuarterTurns> room{};
  for (room[0] = ranges[0].second; room[0] >= ranges[0].first; --room[0]) {
    for (room[1] = ranges[1].second; room[1] >= ranges[1].first; --room[1]) {
      for (room[2] = ranges[2].second; room[2] >= ranges[2].first; --room[2]) {
        for (room[3] = ranges[3].second; room[3] >= ranges[3].first; --room[3])
          if (fits(room)) return absl::OkStatus();
      }
    }
  }
  return BadInput("its walls are not those of a ",
                  patch.in_plane ? "grid" : "line",
                  ", where all beyond a wall is x too");
}

// "[3:a] 0:b 7:a".
absl::Status ReadRobots(const std::vector<absl::string_view>& words,
                        const Model& model, Observation& seen) {
  std::map<std::pair<int, Colour>, int> counts;
  for (size_t i = 0; i < std::max<size_t>(words.size(), 1); ++i) {
    absl::string_view word = words.empty() ? "" : words[i];
    if (Unbracket(word) != (i == 0)) {
      return BadInput(
          "it must give the node of each robot in sight, the robot's own first "
          "and in brackets, as in ",
          model.colours > 1 ? "[3:a] 0:b" : "[3] 0");
    }
    const std::pair<absl::string_view, absl::string_view> parts =
        absl::StrSplit(word, absl::MaxSplits(':', 1));
    ASSIGN_OR_RETURN(const int node, model.graph.NodeNamed(parts.first));
    ASSIGN_OR_RETURN(const auto lights,
                     ParseLights(parts.second, 1, model.colours));
    const Colour light = lights.empty() ? 0 : lights[0];
    if (i == 0) {
      seen.place = node;
      seen.light = light;
    }
    const int offset = (node - seen.place + seen.nodes) % seen.nodes;
    RETURN_IF_ERROR(
        CheckCounted(model.sensor, offset == 0, ++counts[{offset, light}]));
  }
  for (const auto& [where, robots] : counts) {
    seen.sightings.push_back(
        {where.first, where.second, static_cast<int16_t>(robots)});
  }
  return absl::OkStatus();
}

std::string RobotsText(const Observation& seen, const Model& model) {
  const auto word = [&](int node, Colour light) {
    return absl::StrCat(model.graph.NodeName(node),
                        model.colours > 1 ? ":" + Letters({light}) : "");
  };
  std::multiset<std::pair<int, Colour>> others;
  for (const Sighting& sighting : seen.sightings) {
    const bool own = sighting.offset == 0 && sighting.colour == seen.light;
    for (int i = own; i < sighting.robots; ++i)
      others.emplace(seen.NodeOf(sighting), sighting.colour);
  }
  std::string text = absl::StrCat("[", word(seen.place, seen.light), "]");
  for (const auto& [node, light] : others)
    absl::StrAppend(&text, " ", word(node, light));
  return text;
}

// On a small torus a robot may see others twice.
absl::Status CheckInLattice(const Observation& seen, int robots,
                            const Model& model) {
  int counted = 0;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.colour == Sighting::kWall) continue;
    counted = model.graph.kind() == Graph::Kind::kTorus
                  ? std::max<int>(counted, sighting.robots)
                  : counted + sighting.robots;
  }
  if (counted > robots) return BadInput("it cannot be seen with k = ", robots);
  return CheckWalls(seen, model);
}

absl::Status ReadTurn(const std::vector<absl::string_view>& words,
                      const Model& model, Observation& seen) {
  int64_t offset = 0;
  for (size_t i = 0; i < words.size() && offset < seen.nodes; i += 2) {
    absl::string_view node = words[i];
    if (!Unbracket(node) || i + 1 == words.size()) {
      return BadInput(
          "it must give each occupied node in brackets, and the gap after it, "
          "as in ([1], 2, [2], 3)");
    }
    RETURN_IF_ERROR(AddNode(node, static_cast<int>(offset), model, seen));
    ASSIGN_OR_RETURN(const int64_t gap,
                     ParseInteger(words[i + 1], 0, kMaxNodes));
    offset += gap + 1;
    if (offset == seen.nodes && i + 2 == words.size()) return absl::OkStatus();
  }
  return BadInput("it does not lead once round ", Counted(seen.nodes, "node"));
}

absl::Status CheckRobots(const Observation& seen, Ring ring,
                         const Model& model) {
  const Sensor& sensor = model.sensor;
  int counted = 0;
  bool hides = sensor.short_sighted();
  for (const Sighting& sighting : seen.sightings) {
    // On a small ring, the farther nodes are the nearer ones again.
    if (sighting.offset + sensor.visibility < ring.nodes)
      counted += sighting.robots;
    hides |= sighting.robots == sensor.CountsUpTo(sighting.offset == 0);
  }
  const size_t turns = 2 * sensor.visibility / ring.nodes + 1;
  if (counted <= ring.robots && seen.sightings.size() <= turns * ring.robots &&
      (hides || counted == ring.robots) &&
      std::ranges::max(seen.sightings, {}, &Sighting::robots).robots <=
          ring.robots) {
    return absl::OkStatus();
  }
  return BadInput(
      "it cannot be seen with k = ", ring.robots,
      model.graph.is_ring() ? absl::StrCat(" on n = ", ring.nodes) : "");
}

}  // namespace

std::string FormatObservation(const Observation& seen, const Model& model) {
  if (!model.graph.is_ring() && !model.sensor.short_sighted())
    return RobotsText(seen, model);
  std::vector<std::string> words;
  const auto add = [&](int offset, bool in_brackets) {
    const std::string node = NodeText(seen, offset, model);
    words.push_back(in_brackets ? absl::StrCat("[", node, "]") : node);
  };
  if (model.sensor.short_sighted()) {
    for (const Offset offset : model.patch().Offsets())
      add(offset.Packed(), offset == Offset());
    return JoinPatch(model.patch(), words);
  }
  for (size_t i = 0; i < seen.sightings.size(); ++i) {
    const int offset = seen.sightings[i].offset;
    const int next = i + 1 < seen.sightings.size()
                         ? seen.sightings[i + 1].offset
                         : seen.nodes;
    if (next == offset) continue;
    add(offset, /*in_brackets=*/true);
    words.push_back(absl::StrCat(next - offset - 1));
  }
  return absl::StrCat("(", absl::StrJoin(words, ", "), ")");
}

absl::StatusOr<Observation> ParseObservation(absl::string_view text, Ring ring,
                                             const Model& model) {
  const bool short_sighted = model.sensor.short_sighted();
  const bool by_names = !short_sighted && !model.graph.is_ring();
  const std::string plain = absl::StrReplaceAll(
      absl::AsciiStrToLower(PlainSigns(text)),
      {{"∅", " . "}, {".", by_names ? "." : " . "}, {"[", " ["}, {"]", "] "}});
  const std::vector<absl::string_view> words = absl::StrSplit(
      plain, absl::ByAnyChar(model.patch().in_plane ? " \t,;()/\n" : " \t,;()"),
      absl::SkipEmpty());
  Observation seen{.nodes = short_sighted ? 0 : ring.nodes};
  absl::Status status = (short_sighted ? ReadPatch
                         : by_names    ? ReadRobots
                                       : ReadTurn)(words, model, seen);
  if (status.ok()) {
    status = short_sighted && model.graph.is_lattice()
                 ? CheckInLattice(seen, ring.robots, model)
                 : CheckRobots(seen, ring, model);
  }
  RETURN_IF_ERROR(In(Quoted(text), status));
  return seen;
}

std::string JoinPatch(Patch patch, absl::Span<const std::string> words) {
  std::vector<std::string> rows;
  for (int south = -patch.Height(); south <= patch.Height(); ++south) {
    const size_t width = 2 * patch.Reach(south) + 1;
    rows.push_back(absl::StrJoin(words.first(width), " "));
    words.remove_prefix(width);
  }
  return absl::StrJoin(rows, " / ");
}

std::string FormatMove(Move move, const Graph& graph, int node) {
  if (!HasPort(move) || graph.is_lattice()) return std::string(Name(move));
  return "to " + graph.NodeName(graph.Neighbour(node, PortOf(move)));
}

absl::StatusOr<Move> ParseMove(absl::string_view text, const Model& model,
                               const Observation& seen) {
  const Graph& graph = model.graph;
  if (graph.is_ring()) return ParseMove(text);
  absl::string_view word = absl::StripAsciiWhitespace(text);
  if (absl::EqualsIgnoreCase(word, Name(Move::kStay))) return Move::kStay;
  if (seen.nodes > 0 && absl::StartsWithIgnoreCase(word, "to ")) {
    ASSIGN_OR_RETURN(
        const int to,
        graph.NodeNamed(absl::StripAsciiWhitespace(word.substr(3))));
    if (graph.Distance(seen.place, to) == 1)
      return graph.MoveBetween(seen.place, to);
    return BadInput("the node ", graph.NodeName(to), " is no neighbour of ",
                    graph.NodeName(seen.place));
  }
  if (!graph.is_lattice())
    return BadInput(Quoted(text), " is neither stay nor as in \"to 3\"");
  constexpr absl::string_view kWords[] = {
      "north", "east", "south", "west", "up", "right", "down", "left", "stay"};
  ASSIGN_OR_RETURN(const int index, ParseName(word, kWords));
  const Move move = MoveThrough(index % kQuarterTurns);
  if (Suits(model, seen, move)) return move;
  return BadInput(Name(move), " leads into a wall");
}

absl::Status CheckCounted(const Sensor& sensor, bool own_node, int robots,
                          int colours) {
  const int most = sensor.CountsUpTo(own_node);
  if (robots <= most * colours) return absl::OkStatus();
  return BadInput("with multiplicity ", Name(sensor.multiplicity),
                  " a robot cannot see ", robots, " robots on ",
                  own_node ? "its own node" : "another node", ": it counts ",
                  colours > 1 ? "each colour " : "", "up to ", most);
}

}  // namespace ringsynth

#include "common/model/placement.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/tuple.h"

namespace ringsynth {
namespace {

bool AllFirst(absl::Span<const Colour> lights) {
  return std::ranges::all_of(lights, [](Colour light) { return light == 0; });
}

// The robots of a tower stand in no order.
Placement WithTowersSorted(Placement placement) {
  const auto lights = placement.lights.begin();
  for (int first = 0, i = 0; i < std::ssize(placement.lights); ++i) {
    if (placement.gaps[i] == -1) continue;
    std::sort(lights + std::exchange(first, i + 1), lights + i + 1);
  }
  return placement;
}

// The least image has some robot on the least node that it can be taken to.
Placement LeastImage(const Placement& start, bool chirality) {
  const Graph& graph = start.graph;
  using Robots = absl::InlinedVector<std::pair<int, Colour>, 16>;
  Robots least;
  Robots image(start.nodes.size());
  for (const int anchor : start.nodes) {
    for (const Graph::Frame frame : graph.FramesAt(anchor, chirality)) {
      for (size_t i = 0; i < image.size(); ++i) {
        image[i] = {graph.Map(frame, start.nodes[i]),
                    start.lights.empty() ? 0 : start.lights[i]};
      }
      std::ranges::sort(image);
      if (least.empty() || image < least) least = image;
    }
  }
  Placement name{.graph = graph};
  for (const auto& [node, light] : least) {
    name.nodes.push_back(node);
    name.lights.push_back(light);
  }
  if (AllFirst(name.lights)) name.lights.clear();
  return name;
}

}  // namespace

Placement Placement::Of(Ring ring, absl::Span<const int> positions,
                        absl::Span<const Colour> lights) {
  std::vector<std::pair<int, Colour>> robots;
  robots.reserve(positions.size());
  for (size_t i = 0; i < positions.size(); ++i) {
    robots.emplace_back(positions[i], lights.empty() ? 0 : lights[i]);
  }
  std::ranges::sort(robots);
  Placement placement;
  for (size_t i = 0; i < robots.size(); ++i) {
    const int next = i + 1 < robots.size() ? robots[i + 1].first
                                           : robots[0].first + ring.nodes;
    placement.gaps.push_back(next - robots[i].first - 1);
    placement.lights.push_back(robots[i].second);
  }
  if (AllFirst(lights)) placement.lights.clear();
  return placement;
}

Placement Placement::Of(Ring ring, const Graph& graph,
                        absl::Span<const int> positions,
                        absl::Span<const Colour> lights) {
  Placement placement = Of(ring, positions, lights);
  if (graph.is_ring()) return placement;
  placement.gaps.clear();
  placement.nodes.assign(positions.begin(), positions.end());
  std::ranges::sort(placement.nodes);
  placement.graph = graph;
  return placement;
}

std::vector<int> Placement::Positions() const {
  if (!graph.is_ring()) return nodes;
  const int size =
      std::reduce(gaps.begin(), gaps.end(), static_cast<int>(gaps.size()));
  std::vector<int> positions;
  positions.reserve(gaps.size());
  for (int node = 0; const int gap : gaps)
    positions.push_back(std::exchange(node, (node + gap + 1) % size));
  return positions;
}

Placement Placement::Mirrored() const {
  Placement mirrored = *this;
  std::ranges::reverse(mirrored.gaps);
  if (!lights.empty())
    std::reverse(mirrored.lights.begin() + 1, mirrored.lights.end());
  return mirrored;
}

Placement Placement::Name(bool chirality) const {
  if (!graph.is_ring()) return LeastImage(*this, chirality);
  Placement reading = *this;
  if (AllFirst(lights)) reading.lights.clear();
  std::optional<Placement> least;
  for (int way = 0; way < (chirality ? 1 : 2); ++way) {
    for (size_t turn = 0; turn < gaps.size(); ++turn) {
      if (reading.gaps.back() != -1 &&
          (!least || reading.gaps <= least->gaps)) {
        Placement sorted = WithTowersSorted(reading);
        if (!least || sorted < *least) least = std::move(sorted);
      }
      std::ranges::rotate(reading.gaps, reading.gaps.begin() + 1);
      if (!reading.lights.empty())
        std::ranges::rotate(reading.lights, reading.lights.begin() + 1);
    }
    reading = reading.Mirrored();
  }
  return *std::move(least);
}

std::string Placement::Text() const {
  std::string text = graph.is_ring() ? FormatTuple(gaps) : "";
  for (const int node : nodes)
    absl::StrAppend(&text, text.empty() ? "@" : ",", graph.NodeName(node));
  return absl::StrCat(text, lights.empty() ? "" : ":", Letters(lights));
}

absl::StatusOr<NamedPlacement> NamedPlacement::Parse(absl::string_view text) {
  const std::string plain = PlainSigns(text);
  if (plain.find_first_of("([") != plain.find_last_of("(["))
    return BadInput(
        Quoted(text),
        " has pairs; write a node of a grid as ROW.COLUMN, as in @0.0,2.2");
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(absl::StripPrefix(absl::StripAsciiWhitespace(plain), "@"),
                     absl::MaxSplits(':', 1));
  NamedPlacement named{absl::StrSplit(parts.first, absl::ByAnyChar(" \t,()[]"),
                                      absl::SkipEmpty()),
                       std::string(absl::StripAsciiWhitespace(parts.second))};
  if (!named.nodes.empty() &&
      std::ranges::all_of(named.lights, absl::ascii_isalpha)) {
    return named;
  }
  return BadInput(Quoted(text),
                  " is no list of nodes, such as @0,1 or @0,1:ab");
}

absl::StatusOr<std::vector<int>> NamedPlacement::On(Ring ring,
                                                    const Graph& graph) const {
  if (nodes.size() != ring.robots) {
    return BadInput(
        "it names ", Counted(nodes.size(), "node"), "; k = ", ring.robots,
        " needs one for each robot",
        graph.patch(1).in_plane ? ", as a number or ROW.COLUMN" : "");
  }
  std::vector<int> positions;
  for (const std::string& name : nodes) {
    ASSIGN_OR_RETURN(const int64_t node,
                     graph.is_ring()
                         ? ParseInteger(name, 0, ring.nodes - 1)
                         : absl::StatusOr<int64_t>(graph.NodeNamed(name)));
    positions.push_back(static_cast<int>(node));
  }
  return positions;
}

std::string Letters(absl::Span<const Colour> lights) {
  std::string letters;
  for (const Colour light : lights) letters += Letter(light);
  return letters;
}

absl::StatusOr<std::vector<Colour>> ParseLights(absl::string_view text,
                                                int robots, int colours) {
  std::vector<Colour> lights;
  for (const char letter : absl::AsciiStrToLower(text)) {
    if (letter < 'a' || letter >= Letter(colours)) {
      return BadInput(
          "the lights ", Quoted(text), " are not all ",
          colours == 1
              ? "a"
              : absl::StrCat("from a to ", Letters({Colour(colours - 1)})),
          "; the model has ", Counted(colours, "colour"));
    }
    lights.push_back(letter - 'a');
  }
  if (!text.empty() && lights.size() != robots) {
    return BadInput("the lights ", Quoted(text), " are for ",
                    Counted(lights.size(), "robot"), "; k = ", robots,
                    " needs a letter for each");
  }
  if (AllFirst(lights)) lights.clear();
  return lights;
}

}  // namespace ringsynth

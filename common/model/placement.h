// Robots with their lights, as users write them: GAPS:LIGHTS or @NODES:LIGHTS.
#pragma once

#include <compare>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/model/model.h"

namespace ringsynth {

// Robot i shows lights[i]. On a ring it stands just before gaps[i], and on any
// other graph on nodes[i].
struct Placement {
  // Of robots in any order.
  static Placement Of(Ring ring, const Graph& graph,
                      absl::Span<const int> positions,
                      absl::Span<const Colour> lights);
  static Placement Of(Ring ring, absl::Span<const int> positions,
                      absl::Span<const Colour> lights);

  // The node of each robot. On a ring, the first is on node 0.
  std::vector<int> Positions() const;

  // On a ring: read the other way from the first robot.
  Placement Mirrored() const;

  // The least reading, which names its class: among all rotations, and without
  // chirality all mirror images too. No tower is split over its two ends.
  // On another graph, among all its symmetries.
  Placement Name(bool chirality) const;

  // "(0, 0, 6)", "(0, 0, 6):aab" or "@0,1:ab".
  std::string Text() const;

  friend auto operator<=>(const Placement&, const Placement&) = default;

  std::vector<int> gaps;
  std::vector<Colour> lights;  // Empty if all are the first colour.
  std::vector<int> nodes;      // Ascending.
  Graph graph;
};

constexpr char Letter(Colour colour) { return static_cast<char>('a' + colour); }
std::string Letters(absl::Span<const Colour> lights);

// Nodes by their names, and their lights, as in "@0,1,4:aab".
struct NamedPlacement {
  static absl::StatusOr<NamedPlacement> Parse(absl::string_view text);

  // Fails for a node that is not there.
  absl::StatusOr<std::vector<int>> On(Ring ring, const Graph& graph) const;

  std::vector<std::string> nodes;
  std::string lights;
};

// "aab", a letter for each robot, in any case. Empty if all are a.
absl::StatusOr<std::vector<Colour>> ParseLights(absl::string_view text,
                                                int robots, int colours);

}  // namespace ringsynth

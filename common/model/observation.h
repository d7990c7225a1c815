// All that a robot knows when it decides.
#pragma once

#include <compare>
#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "common/model/model.h"

namespace ringsynth {

// The robots of one colour on one node, as far as the sensor counts them.
struct Sighting {
  friend auto operator<=>(const Sighting&, const Sighting&) = default;

  // In place of a colour.
  static constexpr Colour kWall = kMaxColours;

  // If the robot sees the whole graph: from 0 to n - 1, what to add to the
  // number of its own node, modulo n. Else a packed Offset, which along a ring
  // is from -V to V. On a small ring or torus, a node may be in sight twice.
  int32_t offset;
  Colour colour;
  int16_t robots;
};

using ViewGaps = absl::InlinedVector<int, 16>;

struct Observation {
  // In the paper's model, from the gaps of View::Gaps(). Unchecked.
  static Observation OfView(Ring ring, absl::Span<const int> gaps);

  // What the robot on positions[robot] observes, facing forward or north.
  // `lights` is empty if all are the first colour.
  static Observation Of(Ring ring, const Model& model,
                        absl::Span<const int> positions,
                        absl::Span<const Colour> lights, int robot);

  // With the whole ring in sight: the gaps between the robots that it counts,
  // without those on its own node. In the paper's model, its view.
  ViewGaps Gaps() const;

  // Drops what lies straight behind another robot.
  void HideWhatIsBehind();

  // In a lattice, with short sight.
  Observation Turned(int turn) const;
  bool WallAt(Offset offset) const;

  // With the whole graph in sight.
  int NodeOf(const Sighting& sighting) const {
    return (place + sighting.offset) % nodes;
  }

  // On a ring: as read by a robot that faces the other way.
  Observation Mirrored() const;

  // On a ring: both readings agree. Without chirality, the robot is then
  // disoriented.
  bool symmetric() const;

  friend bool operator==(const Observation&, const Observation&) = default;
  friend bool operator<(const Observation& a, const Observation& b) {
    if (a.place != b.place) return a.place < b.place;
    return a.light != b.light ? a.light < b.light : a.sightings < b.sightings;
  }

  int nodes = 0;     // n if it sees the whole graph, else 0.
  Colour light = 0;  // Its own.
  // Ascending. The robot counts itself, so some offset is 0.
  absl::InlinedVector<Sighting, 12> sightings;
  int place = 0;  // Its node, if it sees a whole graph that is no ring.
};

// On a ring: the robot has no way to name a direction, so the adversary directs
// it.
inline bool Disoriented(const Sensor& sensor, const Observation& observation) {
  return !sensor.chirality && observation.symmetric();
}

}  // namespace ringsynth

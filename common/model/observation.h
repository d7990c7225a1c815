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

  // Edges forward from the robot: from 0 to n - 1 if it sees the whole ring,
  // else from -V to V. On a small ring, a node may be in sight twice.
  int32_t offset;
  Colour colour;
  int16_t robots;
};

using ViewGaps = absl::InlinedVector<int, 16>;

struct Observation {
  // In the paper's model, from the gaps of View::Gaps(). Unchecked.
  static Observation OfView(Ring ring, absl::Span<const int> gaps);

  // What the robot on positions[robot] observes, facing forward. `lights` is
  // empty if all are the first colour.
  static Observation Of(Ring ring, const Sensor& sensor,
                        absl::Span<const int> positions,
                        absl::Span<const Colour> lights, int robot);

  // With the whole ring in sight: the gaps between the robots that it counts,
  // without those on its own node. In the paper's model, its view.
  ViewGaps Gaps() const;

  // As read by a robot that faces the other way.
  Observation Mirrored() const;

  // Both readings agree. Without chirality, the robot is then disoriented.
  bool symmetric() const;

  friend bool operator==(const Observation&, const Observation&) = default;
  friend bool operator<(const Observation& a, const Observation& b) {
    return a.light != b.light ? a.light < b.light : a.sightings < b.sightings;
  }

  int nodes = 0;     // n if it sees the whole ring, else 0.
  Colour light = 0;  // Its own.
  // Ascending. The robot counts itself, so some offset is 0.
  absl::InlinedVector<Sighting, 12> sightings;
};

// The robot has no way to name a direction, so the adversary directs it.
inline bool Disoriented(const Sensor& sensor, const Observation& observation) {
  return !sensor.chirality && observation.symmetric();
}

}  // namespace ringsynth

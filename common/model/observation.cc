#include "common/model/observation.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/model/configuration.h"

namespace ringsynth {

Observation Observation::OfView(Ring ring, absl::Span<const int> gaps) {
  Observation observation{.nodes = ring.nodes};
  const Configuration seen = LayOut(ring, gaps);
  for (const auto [node, robots] : seen.towers()) {
    observation.sightings.push_back({node, 0, static_cast<int16_t>(robots)});
  }
  return observation;
}

Observation Observation::Of(Ring ring, const Model& model,
                            absl::Span<const int> positions,
                            absl::Span<const Colour> lights, int robot) {
  const Sensor& sensor = model.sensor;
  const int here = positions[robot];
  const auto light = [&](size_t of) -> Colour {
    return lights.empty() ? 0 : lights[of];
  };
  absl::InlinedVector<std::pair<int, Colour>, 32> found;
  Observation seen{sensor.short_sighted() ? 0 : ring.nodes, light(robot)};
  if (sensor.short_sighted()) {
    const Patch patch = model.patch();
    for (int south = -patch.Height(); south <= patch.Height(); ++south) {
      for (int east = -patch.Reach(south); east <= patch.Reach(south); ++east) {
        const Offset offset{south, east};
        const int node = model.graph.is_ring()
                             ? ring.Wrap(here + east % ring.nodes)
                             : model.graph.At(here, offset);
        if (node == Graph::kWall)
          found.emplace_back(offset.Packed(), Sighting::kWall);
        for (size_t other = 0; other < positions.size(); ++other) {
          if (positions[other] == node)
            found.emplace_back(offset.Packed(), light(other));
        }
      }
    }
  } else {
    if (!model.graph.is_ring()) seen.place = here;
    for (size_t other = 0; other < positions.size(); ++other)
      found.emplace_back(ring.Wrap(positions[other] - here), light(other));
  }
  std::ranges::sort(found);
  for (size_t i = 0; i < found.size(); ++i) {
    const auto [offset, colour] = found[i];
    if (i == 0 || found[i] != found[i - 1]) {
      seen.sightings.push_back({offset, colour, 1});
    } else if (seen.sightings.back().robots < sensor.CountsUpTo(offset == 0)) {
      ++seen.sightings.back().robots;
    }
  }
  if (sensor.opaque) seen.HideWhatIsBehind();
  return seen;
}

void Observation::HideWhatIsBehind() {
  const auto all = sightings;
  sightings.clear();
  for (const Sighting& far : all) {
    const auto [south, east] = Offset::Unpack(far.offset);
    const int steps = std::gcd(south, east);
    const auto hides = [&](const Sighting& near) {
      const int step = far.offset / steps;
      return near.colour != Sighting::kWall && near.offset % step == 0 &&
             near.offset / step > 0 && near.offset / step < steps;
    };
    if (steps < 2 || std::ranges::none_of(all, hides)) sightings.push_back(far);
  }
}

Observation Observation::Turned(int turn) const {
  Observation turned = *this;
  for (Sighting& sighting : turned.sightings)
    sighting.offset = Offset::Unpack(sighting.offset).Turned(turn).Packed();
  std::sort(turned.sightings.begin(), turned.sightings.end());
  return turned;
}

bool Observation::WallAt(Offset offset) const {
  return std::ranges::count(sightings,
                            Sighting{offset.Packed(), Sighting::kWall, 1}) > 0;
}

ViewGaps Observation::Gaps() const {
  ViewGaps gaps;
  int last = 0;
  for (const Sighting& sighting : sightings) {
    if (sighting.offset == 0) continue;
    gaps.push_back(sighting.offset - last - 1);
    for (int i = 1; i < sighting.robots; ++i) gaps.push_back(-1);
    last = sighting.offset;
  }
  gaps.push_back(nodes - last - 1);
  return gaps;
}

Observation Observation::Mirrored() const {
  Observation mirrored = *this;
  Sighting* first = mirrored.sightings.data();
  Sighting* const end = first + sightings.size();
  while (nodes > 0 && first != end && first->offset == 0) ++first;
  std::reverse(first, end);
  // The colours of one node ascend either way.
  for (Sighting* next = first; first != end; first = next) {
    const int offset = first->offset;
    while (next != end && next->offset == offset)
      next++->offset = nodes - offset;
    std::reverse(first, next);
  }
  return mirrored;
}

bool Observation::symmetric() const { return *this == Mirrored(); }

}  // namespace ringsynth

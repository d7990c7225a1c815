#include "common/model/observation.h"

#include <algorithm>
#include <map>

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

Observation Observation::Of(Ring ring, const Sensor& sensor,
                            absl::Span<const int> positions,
                            absl::Span<const Colour> lights, int robot) {
  const auto light = [&](size_t of) -> Colour {
    return lights.empty() ? 0 : lights[of];
  };
  const int first = -sensor.visibility;
  const int last = sensor.short_sighted() ? sensor.visibility : ring.nodes - 1;
  std::map<std::pair<int, Colour>, int> counts;
  for (size_t other = 0; other < positions.size(); ++other) {
    int offset = ring.Wrap(positions[other] - positions[robot]);
    while (offset - ring.nodes >= first) offset -= ring.nodes;
    for (; offset <= last; offset += ring.nodes) {
      ++counts[{offset, light(other)}];
    }
  }
  Observation observation{sensor.short_sighted() ? 0 : ring.nodes,
                          light(robot)};
  for (const auto& [place, count] : counts) {
    const int counted = std::min(count, sensor.CountsUpTo(place.first == 0));
    observation.sightings.push_back(
        {place.first, place.second, static_cast<int16_t>(counted)});
  }
  return observation;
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

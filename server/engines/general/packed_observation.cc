#include "server/engines/general/packed_observation.h"

#include <algorithm>

namespace ringsynth::search::general {
namespace {

// `places` ascend, and each is an offset and a colour.
void HideAllButTheNearest(PackedObservation::Key& places) {
  uint32_t behind = 0;
  uint32_t ahead = UINT32_MAX;
  for (const uint32_t place : places) {
    if (place >> 8 < kMaxVisibility) behind = place >> 8;
    if (place >> 8 > kMaxVisibility) ahead = std::min(ahead, place >> 8);
  }
  const auto hidden = [&](uint32_t place) {
    return place >> 8 < behind || place >> 8 > ahead;
  };
  places.erase(std::remove_if(places.begin(), places.end(), hidden),
               places.end());
}

// The first item holds the ring's size and the robot's light. Each other is a
// sighting, with a byte for its offset, its colour and its count.
PackedObservation::Key Read(const Sensor& sensor, const State& state, int robot,
                            int way) {
  const Robot self = state.robots[robot];
  const int reach = sensor.visibility;
  const int last = sensor.short_sighted() ? reach : state.nodes - 1;
  PackedObservation::Key places;
  for (const Robot other : state.robots) {
    const int ahead = state.Wrap(way * (other.node - self.node));
    for (int offset = (ahead + reach) % state.nodes - reach; offset <= last;
         offset += state.nodes) {
      places.push_back((offset + kMaxVisibility) << 8 | other.light);
    }
  }
  std::ranges::sort(places);
  if (sensor.opaque) HideAllButTheNearest(places);
  PackedObservation::Key key;
  key.push_back((sensor.short_sighted() ? 0 : state.nodes) << 8 | self.light);
  for (size_t i = 0; i < places.size(); ++i) {
    if (i == 0 || places[i] != places[i - 1]) {
      key.push_back(places[i] << 8 | 1);
    } else if ((key.back() & 255) <
               sensor.CountsUpTo(places[i] >> 8 == kMaxVisibility)) {
      ++key.back();
    }
  }
  return key;
}

}  // namespace

PackedObservation PackedObservation::Of(const Sensor& sensor,
                                        const State& state, int robot) {
  Key up = Read(sensor, state, robot, 1);
  if (sensor.chirality) return {std::move(up), 1};
  Key down = Read(sensor, state, robot, -1);
  if (down < up) return {std::move(down), -1};
  const int8_t way = up == down ? 0 : 1;
  return {std::move(up), way};
}

Observation PackedObservation::observation() const {
  Observation seen{static_cast<int>(key[0] >> 8), static_cast<Colour>(key[0])};
  for (size_t i = 1; i < key.size(); ++i) {
    seen.sightings.push_back({static_cast<int>(key[i] >> 16) - kMaxVisibility,
                              static_cast<Colour>(key[i] >> 8),
                              static_cast<int16_t>(key[i] & 255)});
  }
  return seen;
}

}  // namespace ringsynth::search::general

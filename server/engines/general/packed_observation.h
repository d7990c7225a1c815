// What a robot observes in a state on a ring.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "common/model/observation.h"
#include "server/engines/general/state.h"

namespace ringsynth::search::general {

struct PackedObservation {
  // An observation, packed so that it hashes quickly and orders alike.
  using Key = absl::InlinedVector<uint32_t, kMostRobots + 2>;

  static PackedObservation Of(const Sensor& sensor, const State& state,
                              int robot);

  Observation observation() const;

  Key key;  // Without chirality, of the lesser reading.
  // What a forward move adds to the robot's node; 0 if it is disoriented.
  int8_t way;
};

}  // namespace ringsynth::search::general

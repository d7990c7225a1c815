#pragma once

#include "absl/status/statusor.h"
#include "common/model/observation.h"
#include "common/model/problem.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth {

// With all its fields.
v1::Observation ToWire(const Observation& seen, const Model& model);

// Fails unless the sensor can give it on some ring of the problem.
absl::StatusOr<Observation> ObservationIn(const Problem& problem,
                                          const v1::View& view);

// A letter, or nothing in a model without colours.
std::string LightToWire(Colour light, const Model& model);

}  // namespace ringsynth

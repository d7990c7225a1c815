#pragma once

#include "absl/status/statusor.h"
#include "common/model/observation.h"
#include "common/model/problem.h"
#include "common/wire/wire.h"

namespace ringsynth {

// With all its fields.
v1::Observation ToWire(const Observation& seen, const Model& model);

void PutWays(const Model& model, const Observation& seen, Move move,
             google::protobuf::RepeatedPtrField<v1::Way>& ways);

// Fails unless the sensor can give it on some graph of the problem.
absl::StatusOr<Observation> ObservationIn(const Problem& problem,
                                          const v1::View& view);

// Sets `move`, and on a graph that is no ring `ways`.
template <typename Message>
void PutMove(const Model& model, const Observation& seen, Move move,
             Message& message) {
  message.set_move(ToWire(move, model.graph));
  if (!HasPort(move)) return;
  PutWays(model, seen, move, *message.mutable_ways());
  message.set_move(message.ways(0).move());
}

// A letter, or nothing in a model without colours.
std::string LightToWire(Colour light, const Model& model);

}  // namespace ringsynth

#pragma once

#include "common/model/run.h"
#include "ringsynth/v1/run.pb.h"

namespace ringsynth {

// `node` is where the robot is before the event.
v1::Run::Action ToWire(const Run::Event& event, const Model& model, int node);

// Steps past `most_bytes` are cut off, and the message then ends as truncated.
v1::Run ToWire(const Run& run, size_t most_bytes = 1 << 20);

}  // namespace ringsynth

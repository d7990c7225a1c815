// One cell of a sweep.
#pragma once

#include "ringsynth/v1/sweep.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status SweepCell(Backend& backend, const Call& call,
                       const v1::SweepCellRequest& request, v1::Cell& response);

}  // namespace ringsynth::handlers

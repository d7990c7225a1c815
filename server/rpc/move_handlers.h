// What move in this view.
#pragma once

#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status NextMove(Backend& backend, const Call& call,
                      const v1::NextMoveRequest& request,
                      v1::NextMoveResponse& response);

absl::Status BatchNextMove(Backend& backend, const Call& call,
                           const v1::BatchNextMoveRequest& request,
                           v1::BatchNextMoveResponse& response);

absl::Status StreamNextMove(Backend& backend, const Call& call,
                            Reader<v1::NextMoveRequest> read,
                            Writer<v1::NextMoveResponse> write);

}  // namespace ringsynth::handlers

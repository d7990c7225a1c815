// An algorithm at work, for people to look at.
#pragma once

#include "ringsynth/v1/play.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Play(Backend& backend, const Call& call,
                  const v1::PlayRequest& request, v1::PlayResponse& response);

absl::Status GraphClasses(Backend& backend, const Call& call,
                          const v1::GraphClassesRequest& request,
                          v1::GraphClassesResponse& response);

}  // namespace ringsynth::handlers

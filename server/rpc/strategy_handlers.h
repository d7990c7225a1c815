#pragma once

#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Resolve(Backend& backend, const Call& call,
                     const v1::ResolveRequest& request,
                     v1::ResolveResponse& response);

absl::Status Synthesize(Backend& backend, const Call& call,
                        const v1::SynthesizeRequest& request,
                        Writer<v1::SynthesizeResponse> write);

}  // namespace ringsynth::handlers

// Finding one algorithm for every ring size.
#pragma once

#include "ringsynth/v1/proof.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Generalize(Backend& backend, const Call& call,
                        const v1::GeneralizeRequest& request,
                        Writer<v1::GeneralizeResponse> write);

}  // namespace ringsynth::handlers

// Proving an algorithm for every ring size.
#pragma once

#include "ringsynth/v1/proof.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Prove(Backend& backend, const Call& call,
                   const v1::ProveRequest& request,
                   Writer<v1::ProveResponse> write);

}  // namespace ringsynth::handlers

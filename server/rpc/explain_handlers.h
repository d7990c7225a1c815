// Why a class is won or lost, and a run from it.
#pragma once

#include "ringsynth/v1/explain.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Explain(Backend& backend, const Call& call,
                     const v1::ExplainRequest& request,
                     v1::ExplainResponse& response);

absl::Status Simulate(Backend& backend, const Call& call,
                      const v1::SimulateRequest& request,
                      v1::SimulateResponse& response);

}  // namespace ringsynth::handlers

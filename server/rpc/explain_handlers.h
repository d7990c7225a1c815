// Why a class is won or lost, a run from it, and the game that it is part of.
#pragma once

#include "ringsynth/v1/arena_graph.pb.h"
#include "ringsynth/v1/explain.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Explain(Backend& backend, const Call& call,
                     const v1::ExplainRequest& request,
                     v1::ExplainResponse& response);

absl::Status Simulate(Backend& backend, const Call& call,
                      const v1::SimulateRequest& request,
                      v1::SimulateResponse& response);

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write);

}  // namespace ringsynth::handlers

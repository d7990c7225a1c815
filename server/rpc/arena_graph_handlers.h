// The game graph, for another solver.
#pragma once

#include "ringsynth/v1/arena_graph.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write);

}  // namespace ringsynth::handlers

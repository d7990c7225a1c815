// Looking into the cache, and evicting from it.
#pragma once

#include "ringsynth/v1/arenas.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status ListArenas(Backend& backend, const Call& call,
                        const v1::ListArenasRequest& request,
                        v1::ListArenasResponse& response);

absl::Status EvictArena(Backend& backend, const Call& call,
                        const v1::EvictArenaRequest& request,
                        v1::EvictArenaResponse& response);

}  // namespace ringsynth::handlers

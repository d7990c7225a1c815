#include "server/rpc/arena_handlers.h"

#include "common/base/status.h"
#include "common/wire/wire.h"

namespace ringsynth::handlers {
namespace {

v1::ArenaInfo::State StateToWire(SolutionCache::State state) {
  switch (state) {
    case SolutionCache::State::kQueued:
      return v1::ArenaInfo::STATE_QUEUED;
    case SolutionCache::State::kSolving:
      return v1::ArenaInfo::STATE_SOLVING;
    case SolutionCache::State::kReady:
      return v1::ArenaInfo::STATE_READY;
    case SolutionCache::State::kStored:
      return v1::ArenaInfo::STATE_STORED;
  }
  return v1::ArenaInfo::STATE_UNSPECIFIED;
}

}  // namespace

absl::Status ListArenas(Backend& backend, const Call& /*call*/,
                        const v1::ListArenasRequest& /*request*/,
                        v1::ListArenasResponse& response) {
  for (const SolutionCache::Listing& listing : backend.cache().List()) {
    v1::ArenaInfo& info = *response.add_arenas();
    *info.mutable_problem() = ToWire(listing.problem);
    info.set_state(StateToWire(listing.state));
    if (listing.solution) {
      info.set_strategy_id(listing.solution->id());
      info.set_partial(!listing.solution->complete());
    } else if (EngineOf(listing.problem) == Engine::kGame) {
      info.set_strategy_id(StrategyId(listing.problem));
    }
    info.set_classes(CountClasses(listing.problem.ring,
                                  listing.problem.model.sensor.chirality)
                         .value_or(0));
    info.set_bytes(listing.bytes);
    info.set_pinned(listing.pinned);
    info.set_waiters(listing.waiters);
  }
  response.set_memory_used_bytes(backend.cache().counts().used_bytes);
  response.set_memory_budget_bytes(backend.cache().limits().memory_bytes);
  return absl::OkStatus();
}

absl::Status EvictArena(Backend& backend, const Call& /*call*/,
                        const v1::EvictArenaRequest& request,
                        v1::EvictArenaResponse& response) {
  ASSIGN_OR_RETURN(const Problem problem, FromWire(request.problem()));
  ASSIGN_OR_RETURN(const bool evicted, backend.cache().Evict(problem));
  response.set_evicted(evicted);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

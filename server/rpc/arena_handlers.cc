#include "server/rpc/arena_handlers.h"

#include "common/wire/wire.h"
#include "server/rpc/questions.h"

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
    const auto& [problem, engine] = listing.key;
    // Only solves are listed, so the ASYNC search needs no method here.
    *info.mutable_problem() =
        engine == Engine::kAsync ? ToWire(problem) : ToWire(listing.key);
    info.set_state(StateToWire(listing.state));
    if (listing.solution) {
      info.set_strategy_id(listing.solution->id());
      info.set_partial(!listing.solution->complete());
    } else {
      info.set_strategy_id(IdWithoutSolve(listing.key).value_or(""));
    }
    if (problem.model.graph.is_ring()) {
      info.set_classes(
          CountClasses(problem.ring, problem.model.sensor.chirality)
              .value_or(0));
    }
    info.set_bytes(listing.bytes);
    info.set_pinned(listing.pinned);
    info.set_waiters(listing.waiters);
  }
  for (const auto& [id, bytes] : backend.algorithms().List()) {
    v1::UploadedAlgorithm& algorithm = *response.add_algorithms();
    algorithm.set_strategy_id(id);
    algorithm.set_bytes(bytes);
  }
  response.set_memory_used_bytes(backend.cache().counts().used_bytes);
  response.set_memory_budget_bytes(backend.cache().limits().memory_bytes);
  return absl::OkStatus();
}

absl::Status EvictArena(Backend& backend, const Call& /*call*/,
                        const v1::EvictArenaRequest& request,
                        v1::EvictArenaResponse& response) {
  bool evicted = false;
  if (request.strategy_id().empty()) {
    ASSIGN_OR_RETURN(const Question question, QuestionOf(request.problem()));
    ASSIGN_OR_RETURN(const SolutionKey key, ResolveSolve(question));
    if (key.solved()) {
      ASSIGN_OR_RETURN(evicted, backend.cache().Evict(key));
    }
  } else if (request.has_problem()) {
    return BadInput("give either a problem or the strategy_id of a file");
  } else {
    ASSIGN_OR_RETURN(evicted,
                     backend.algorithms().Remove(request.strategy_id()));
  }
  response.set_evicted(evicted);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

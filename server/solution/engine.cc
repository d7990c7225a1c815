#include "server/solution/engine.h"

#include "common/base/status.h"

namespace ringsynth {

absl::StatusOr<Engine> EngineFor(const Problem& problem) {
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "synthesis"));
  switch (problem.model.scheduler) {
    case Scheduler::kFsync:
    case Scheduler::kSsync:
      return Engine::kGame;
    case Scheduler::kAsync:
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      break;
  }
  return Engine::kSat;
}

}  // namespace ringsynth

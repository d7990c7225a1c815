#include "common/ring/problem.h"

#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth {

absl::StatusOr<Problem> Problem::Of(Ring ring, Scheduler scheduler,
                                    Objective objective) {
  if (objective == Objective::kRounds && scheduler != Scheduler::kFsync) {
    return BadInput("objective is rounds, but scheduler ", Name(scheduler),
                    " has no rounds; use objective moves or scheduler fsync");
  }
  return Problem{ring, scheduler, objective};
}

std::string Problem::Key() const {
  return absl::StrCat("k", ring.robots, "-n", ring.nodes, "-", Name(scheduler),
                      "-", Name(objective));
}

}  // namespace ringsynth

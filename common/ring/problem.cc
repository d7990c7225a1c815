#include "common/ring/problem.h"

#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth {

absl::StatusOr<Problem> Problem::Of(Ring ring, const Model& model,
                                    Objective objective, StartSet starts) {
  RETURN_IF_ERROR(model.Check(ring.robots));
  const Scheduler scheduler = model.scheduler;
  if (objective == Objective::kRounds && scheduler != Scheduler::kFsync) {
    return BadInput("objective is rounds, but scheduler ", Name(scheduler),
                    " has no rounds; use objective moves or scheduler fsync");
  }
  if (starts.chosen() && scheduler != Scheduler::kAsync) {
    return BadInput("the problem has starts, but under scheduler ",
                    Name(scheduler),
                    " one strategy serves all; leave them out or use async");
  }
  return Problem{ring, model, objective, std::move(starts)};
}

std::string Problem::Key() const {
  return absl::StrCat("k", ring.robots, "-n", ring.nodes, "-", model.Tag(), "-",
                      Name(objective), starts.chosen() ? "-" : "",
                      starts.Tag());
}

Problem Problem::Synchronous() const {
  RINGSYNTH_CHECK(model.in_paper());
  if (model.scheduler != Scheduler::kAsync) return *this;
  return {ring, {Scheduler::kSsync}, objective};
}

}  // namespace ringsynth

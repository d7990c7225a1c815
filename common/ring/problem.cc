#include "common/ring/problem.h"

#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth {
namespace {

absl::string_view TagOf(Method method) {
  switch (method) {
    case Method::kDefault:
    case Method::kSearch:
      break;
    case Method::kTableFree:
      return "-table-free";
    case Method::kLeastCost:
      return "-least";
  }
  return "";
}

absl::Status CheckTableFree(const Model& model, Objective objective,
                            const StartSet& starts) {
  RETURN_IF_ERROR(RequirePapersModel(model, "the table-free strategy"));
  if (objective != Objective::kMoves)
    return BadInput(
        "objective is rounds; the table-free strategy counts moves");
  if (starts.chosen()) {
    return BadInput(
        "the problem has starts, but there is one table-free strategy "
        "whatever the starts; leave them out");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Problem> Problem::Of(Ring ring, const Model& model,
                                    Objective objective, StartSet starts,
                                    Method method) {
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
  if (method == Method::kLeastCost &&
      (scheduler != Scheduler::kAsync || !model.in_paper())) {
    return BadInput("only the paper's model under async can be minimized; ",
                    "under fsync and ssync its cost is the least already");
  }
  if (method == Method::kSearch && scheduler != Scheduler::kAsync &&
      model.in_paper()) {
    return BadInput("method is search, but scheduler ", Name(scheduler),
                    " is solved exactly; leave the method out or use async");
  }
  if (method == Method::kTableFree)
    RETURN_IF_ERROR(CheckTableFree(model, objective, starts));
  return Problem{ring, model, objective, std::move(starts), method};
}

std::string Problem::Key() const {
  return absl::StrCat("k", ring.robots, "-n", ring.nodes, "-", model.Tag(), "-",
                      Name(objective), starts.chosen() ? "-" : "", starts.Tag(),
                      TagOf(method));
}

Problem Problem::Synchronous() const {
  RINGSYNTH_CHECK(model.in_paper());
  if (model.scheduler != Scheduler::kAsync) return {ring, model, objective};
  return {ring, {Scheduler::kSsync}, objective};
}

}  // namespace ringsynth

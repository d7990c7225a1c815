#include "common/ring/problem.h"

#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth {
namespace {

absl::string_view TagOf(const Problem& problem) {
  switch (problem.method) {
    case Method::kDefault:
      break;
    case Method::kSearch:
      return problem.searches_a_game() ? "-search" : "";
    case Method::kTableFree:
      return "-table-free";
    case Method::kLeastCost:
      return "-least";
  }
  return "";
}

// The claim of docs/four-robots.md.
absl::Status CheckFourRobots(const Problem& problem) {
  const auto [robots, nodes] = problem.ring;
  const StartSet::Kind kind = problem.starts.kind();
  if (robots != 4 || problem.model.scheduler != Scheduler::kAsync ||
      (kind != StartSet::Kind::kTowerFree &&
       kind != StartSet::Kind::kGatherableTowerFree)) {
    return BadInput(
        "the table-free strategy takes no starts, but for the tower-free ones "
        "of four robots under async; leave them out");
  }
  if (nodes < 11 && (nodes < 6 || nodes % 2 == 1)) {
    return BadInput(
        "the rules for four robots are for even n from 6 and odd n from 11, "
        "not for ",
        nodes);
  }
  if (nodes % 2 == 0 && kind == StartSet::Kind::kTowerFree) {
    return BadInput(
        "on an even ring no algorithm gathers four robots from every "
        "tower-free start, since some are periodic; ask for "
        "gatherable-tower-free");
  }
  return absl::OkStatus();
}

absl::Status CheckTableFree(const Problem& problem) {
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "the table-free strategy"));
  if (problem.objective != Objective::kMoves)
    return BadInput(
        "objective is rounds; the table-free strategy counts moves");
  if (problem.any_start)
    return BadInput("the table-free strategy searches for no start");
  return problem.starts.chosen() ? CheckFourRobots(problem) : absl::OkStatus();
}

absl::Status CheckRange(const Problem& problem) {
  if (problem.last_nodes <= problem.ring.nodes ||
      problem.last_nodes > kMaxNodes) {
    return BadInput("last_nodes is ", problem.last_nodes, "; it must be from ",
                    problem.ring.nodes, " to ", kMaxNodes, ", or 0");
  }
  if (problem.model.sensor.short_sighted()) return absl::OkStatus();
  return BadInput(
      "robots that see the whole ring know its size, so one algorithm for "
      "several sizes needs a limited visibility");
}

}  // namespace

absl::StatusOr<Problem> Problem::Of(Ring ring, const Model& model,
                                    Objective objective, StartSet starts,
                                    Method method) {
  Problem problem{ring, model, objective, std::move(starts), method};
  RETURN_IF_ERROR(problem.Check());
  return problem;
}

absl::Status Problem::Check() const {
  RETURN_IF_ERROR(model.Check(ring.robots));
  const Scheduler scheduler = model.scheduler;
  const bool is_game = scheduler != Scheduler::kAsync && !by_observation();
  if (objective == Objective::kRounds && scheduler != Scheduler::kFsync) {
    return BadInput("objective is rounds, but scheduler ", Name(scheduler),
                    " has no rounds; use objective moves or scheduler fsync");
  }
  if (starts.chosen() && is_game) {
    return BadInput("the problem has starts, but under scheduler ",
                    Name(scheduler),
                    " one strategy serves all; leave them out or use async");
  }
  if (method == Method::kLeastCost && any_start)
    return BadInput("the search for any start does not minimize the cost");
  if (method == Method::kLeastCost &&
      (scheduler != Scheduler::kAsync || !model.in_paper())) {
    return BadInput("only the paper's model under async can be minimized; ",
                    "under fsync and ssync its cost is the least already");
  }
  if (method == Method::kTableFree) RETURN_IF_ERROR(CheckTableFree(*this));
  return last_nodes == 0 ? absl::OkStatus() : CheckRange(*this);
}

bool Problem::searches_a_game() const {
  return method == Method::kSearch && model.in_paper() && !any_start &&
         model.scheduler != Scheduler::kAsync;
}

bool Problem::by_observation() const {
  return !model.in_paper() || any_start || searches_a_game();
}

void Problem::List(std::vector<Placement> listed) {
  for (Placement& start : listed) {
    if (!by_observation()) {
      start = {ConfigClass::Of(LayOut(ring, start.gaps)).rep().Gaps()};
    } else if (last_nodes == 0) {  // Else it matters which gap is the last.
      start = start.Name(model.sensor.chirality);
    }
  }
  starts = StartSet::OfNames(std::move(listed));
}

std::string Problem::Key() const {
  return absl::StrCat("k", ring.robots, "-n", ring.nodes,
                      last_nodes == 0 ? "" : absl::StrCat("to", last_nodes),
                      "-", model.Tag(), "-", Name(objective),
                      starts.chosen() ? "-" : "", starts.Tag(),
                      any_start ? "-any" : "", TagOf(*this));
}

Problem Problem::Synchronous() const {
  RINGSYNTH_CHECK(model.in_paper());
  if (model.scheduler != Scheduler::kAsync) return {ring, model, objective};
  return {ring, {Scheduler::kSsync}, objective};
}

}  // namespace ringsynth

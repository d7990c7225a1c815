#include "server/check/replay.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/ring/view.h"

namespace ringsynth::check {
namespace {

absl::Status Require(bool holds, absl::string_view otherwise) {
  if (holds) return absl::OkStatus();
  return absl::InternalError(
      absl::StrCat("the counterexample does not replay: ", otherwise));
}

struct Fleet {
  // What the algorithm tells a robot that faces forward.
  absl::StatusOr<Move> Told(int robot) const {
    ASSIGN_OR_RETURN(const Ruling ruling, algorithm.Decide(Observation::Of(
                                              ring, {}, positions, {}, robot)));
    return ruling.action.move;
  }

  absl::Status CheckLook(const Run::Event& action) const {
    ASSIGN_OR_RETURN(const Move told, Told(action.robot));
    RETURN_IF_ERROR(Require(pending[action.robot] == Move::kStay,
                            "a robot looks with a move pending"));
    const bool directed =
        action.move == Move::kForward || action.move == Move::kBackward;
    return Require(action.disoriented == (told == Move::kEither) &&
                       (action.disoriented ? directed : action.move == told),
                   "a robot disobeys the algorithm");
  }

  absl::Status Play(const Run::Step& step) {
    const bool async = scheduler == Scheduler::kAsync;
    const size_t actors = step.events.size();
    RETURN_IF_ERROR(Require(
        async ? actors == 1
              : actors >= (scheduler == Scheduler::kFsync ? ring.robots : 1),
        "the scheduler cannot pick these robots"));
    std::vector<int> next = positions;
    int previous = -1;
    for (const Run::Event& action : step.events) {
      const int robot = action.robot;
      RETURN_IF_ERROR(Require(
          previous < robot && robot < ring.robots &&
              async != (action.phase == Run::Event::Phase::kLookAndMove),
          "the scheduler has no such action"));
      previous = robot;
      RETURN_IF_ERROR(action.phase == Run::Event::Phase::kMove
                          ? Require(action.move == pending[robot],
                                    "a robot makes a move that is not pending")
                          : CheckLook(action));
      const bool waits = action.phase == Run::Event::Phase::kLook;
      pending[robot] = waits ? action.move : Move::kStay;
      if (!waits && action.move != Move::kStay) {
        next[robot] =
            ring.Wrap(next[robot] + (action.move == Move::kForward ? 1 : -1));
      }
    }
    positions = std::move(next);
    return Require(step.after.positions == positions &&
                       (async ? step.after.pending == pending
                              : step.after.pending.empty()),
                   "a step misstates its result");
  }

  // No move is pending, and none would be decided.
  absl::StatusOr<bool> AtRest() const {
    for (int robot = 0; robot < ring.robots; ++robot) {
      ASSIGN_OR_RETURN(const Move told, Told(robot));
      if (told != Move::kStay || pending[robot] != Move::kStay) return false;
    }
    return true;
  }

  const Ring ring;
  const Scheduler scheduler;
  const Algorithm& algorithm;
  std::vector<int> positions;
  std::vector<Move> pending;
};

}  // namespace

absl::Status Replay(const Run& run, const Algorithm& algorithm) {
  const Ring ring = run.ring;
  const absl::Span<const Run::Step> steps = run.steps;
  RETURN_IF_ERROR(
      Require(Configuration::FromPositions(ring, run.start.positions).ok(),
              "its start is not on the ring"));
  RETURN_IF_ERROR(Require(
      !run.loop || (run.loop->start >= 0 && run.loop->start < steps.size()),
      "its loop is empty"));
  const size_t stem = run.loop ? run.loop->start : steps.size();
  Fleet fleet{ring, run.model.scheduler, algorithm, run.start.positions,
              std::vector<Move>(ring.robots, Move::kStay)};
  for (const Run::Step& step : steps.first(stem)) {
    RETURN_IF_ERROR(fleet.Play(step));
  }
  // Rest lasts for ever, so a loop that starts in motion never gathers.
  ASSIGN_OR_RETURN(const bool at_rest, fleet.AtRest());
  if (!run.loop) {
    const auto [lowest, highest] = std::ranges::minmax(fleet.positions);
    return Require(at_rest && lowest != highest, "it ends in no deadlock");
  }
  RETURN_IF_ERROR(Require(!at_rest, "nobody moves in its loop"));

  Fleet expected = fleet;
  for (int& node : expected.positions) {
    node = ring.Wrap(node + run.loop->rotation);
  }
  std::vector<bool> acted(ring.robots);
  for (const Run::Step& step : steps.subspan(stem)) {
    RETURN_IF_ERROR(fleet.Play(step));
    for (const Run::Event& action : step.events) acted[action.robot] = true;
  }
  RETURN_IF_ERROR(Require(fleet.positions == expected.positions &&
                              fleet.pending == expected.pending,
                          "its loop does not close"));
  return Require(std::count(acted.begin(), acted.end(), false) == 0,
                 "its loop starves a robot");
}

}  // namespace ringsynth::check

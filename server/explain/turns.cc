#include "server/explain/turns.h"

#include <algorithm>

namespace ringsynth::explain {
namespace {

// Empty unless `later` is `earlier`, turned by that many nodes.
std::optional<int> RotationBetween(const check::Goal& goal, Ring ring,
                                   check::State earlier,
                                   const check::State& later) {
  const int rotation = ring.Wrap(later.robots[0].node - earlier.robots[0].node);
  if (rotation != 0 && (!earlier.unvisited.empty() || !goal.on_ring()))
    return std::nullopt;
  for (check::Robot& robot : earlier.robots)
    robot.node = ring.Wrap(robot.node + rotation);
  return earlier == later ? std::optional(rotation) : std::nullopt;
}

// How a run fails that goes through `loop` for ever, if it does.
std::optional<Run::Violation> ViolationOf(const check::Goal& goal,
                                          absl::Span<const check::Turn> loop,
                                          bool moving, int rotation) {
  const check::State& last = loop.back().state;
  if (goal.FailsIfKept(last, moving)) return goal.ViolationIn(last, moving);
  // A loop that turns takes every robot all the way round.
  if (rotation != 0) return std::nullopt;
  std::optional<Run::Violation> violation;
  goal.ForEachWatch(last, [&](check::State watch) {
    for (const check::Turn& turn : loop) {
      const check::State before = watch;
      for (size_t i = 0; i < watch.robots.size(); ++i)
        watch.robots[i].node = turn.state.robots[i].node;
      if (!goal.Follow(before, watch)) return true;
    }
    violation = goal.ViolationIn(watch, moving);
    return false;
  });
  return violation;
}

}  // namespace

check::Turn FirstTurn(const Run& start) {
  const check::Goal goal(start.ring, start.model);
  return {goal.Start(start.start.positions, start.start.lights), 0};
}

std::vector<check::Pick> PicksOf(const Run::Step& step) {
  std::vector<check::Pick> picks;
  picks.reserve(step.events.size());
  for (const Run::Event& event : step.events) {
    picks.push_back(
        {event.robot, event.phase == Run::Event::Phase::kCrash, event.move});
  }
  return picks;
}

int MovesOf(const Run::Step& step) {
  return static_cast<int>(
      std::ranges::count_if(step.events, [](const Run::Event& event) {
        return event.move != Move::kStay &&
               (event.phase == Run::Event::Phase::kMove ||
                event.phase == Run::Event::Phase::kLookAndMove);
      }));
}

void EndAtRest(const check::Goal& goal, const check::State& last, Run& run) {
  const check::Turn standstill{last, 0};
  run.violation = ViolationOf(goal, {standstill}, /*moving=*/false, 0);
  run.ending = run.violation                     ? Run::Ending::kDeadlock
               : run.model.task == Task::kGather ? Run::Ending::kGathered
                                                 : Run::Ending::kExplored;
}

void EndInLoop(const check::Goal& goal, absl::Span<const check::Turn> turns,
               Run& run) {
  const check::State& last = turns.back().state;
  check::RobotSet acted = Those(last, &check::Robot::crashed);
  bool moving = false;
  for (int start = static_cast<int>(run.steps.size()) - 1;
       start >= 0 && !run.violation; --start) {
    acted |= turns[start + 1].actors;
    moving |= MovesOf(run.steps[start]) > 0;
    if (acted != check::AllOf(last.robots.size())) continue;
    const auto rotation =
        RotationBetween(goal, run.ring, turns[start].state, last);
    if (!rotation) continue;
    run.violation = ViolationOf(goal, turns.subspan(start), moving, *rotation);
    if (run.violation || (IsPerpetual(run.model.task) && !run.loop)) {
      run.ending = Run::Ending::kLoop;
      run.loop = {start, *rotation};
    }
  }
}

}  // namespace ringsynth::explain

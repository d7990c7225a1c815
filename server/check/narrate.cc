#include "server/check/narrate.h"

#include "common/model/readings.h"

namespace ringsynth::check {
namespace {

using Event = Run::Event;

absl::StatusOr<Event> EventAtLook(const Stepper& stepper, const Run& run,
                                  const Robot& after, int robot) {
  const Run::Snapshot& now = run.now();
  const Observation seen =
      Observation::Of(run.ring, run.model, now.positions, now.lights, robot);
  ASSIGN_OR_RETURN(const Ruling ruling, stepper.algorithm().Decide(seen));
  const bool async = run.model.scheduler == Scheduler::kAsync;
  const Graph& graph = run.model.graph;
  const int advance = run.ring.Wrap(after.node - now.positions[robot]);
  return Event{
      robot,
      async ? Event::Phase::kLook : Event::Phase::kLookAndMove,
      async             ? Toward(after.pending)
      : graph.is_ring() ? Toward(advance > 1 ? -1 : advance)
                        : graph.MoveBetween(now.positions[robot], after.node),
      IsDirected(run.model, seen, ruling.action.move),
      ruling.rule == Ruling::kNoRule ? ""
                                     : stepper.algorithm().Label(ruling.rule),
      after.next_light};
}

Run::Violation SwapIn(const Run& run, const State& before, const State& after) {
  const Ring ring = run.ring;
  for (int i = 0; i < ring.robots; ++i) {
    const int from = before.robots[i].node;
    const int to = after.robots[i].node;
    const bool onward =
        run.model.graph.is_ring() ? to == ring.Wrap(from + 1) : to > from;
    for (int j = 0; j < ring.robots && onward; ++j) {
      if (before.robots[j].node == to && after.robots[j].node == from) {
        return {Run::Violation::Kind::kSwap, from, {i, j}};
      }
    }
  }
  CheckFailed("some robots have swapped", __FILE__, __LINE__);
}

}  // namespace

absl::StatusOr<Run> Narrate(const Stepper& stepper,
                            absl::Span<const Turn> turns) {
  std::vector<int> nodes;
  std::vector<Colour> lights;
  for (const Robot& robot : turns[0].state.robots) {
    nodes.push_back(robot.node);
    lights.push_back(robot.light);
  }
  Run run = Run::From(stepper.ring(), stepper.model(), nodes, lights);
  // A move is put down to the rule that decided it, however long ago.
  std::vector<Event> last_looks(nodes.size());
  for (size_t i = 1; i < turns.size(); ++i) {
    std::vector<Event> events;
    for (int robot = 0; robot < nodes.size(); ++robot) {
      if ((turns[i].actors & Only(robot)) == 0) continue;
      const Robot& before = turns[i - 1].state.robots[robot];
      const Robot& after = turns[i].state.robots[robot];
      Event& event = last_looks[robot];
      if (after.crashed) {
        event = {.robot = robot,
                 .phase = Event::Phase::kCrash,
                 .light = after.light};
      } else if (before.busy()) {
        event.phase = before.light != after.light ? Event::Phase::kLight
                                                  : Event::Phase::kMove;
      } else {
        ASSIGN_OR_RETURN(event, EventAtLook(stepper, run, after, robot));
      }
      events.push_back(event);
    }
    run.Append(std::move(events));
  }
  run.violation = stepper.goal().Struck(turns.back().state);
  if (run.violation) run.ending = Run::Ending::kCollision;
  if (run.violation && run.violation->kind == Run::Violation::Kind::kSwap) {
    run.violation =
        SwapIn(run, turns[turns.size() - 2].state, turns.back().state);
  }
  return run;
}

}  // namespace ringsynth::check

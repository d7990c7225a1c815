#include "server/check/narrate.h"

namespace ringsynth::check {
namespace {

using Event = Run::Event;

absl::StatusOr<Event> EventAtLook(const Stepper& stepper, const Run& run,
                                  const Robot& after, int robot) {
  const Run::Snapshot& now = run.now();
  ASSIGN_OR_RETURN(
      const Ruling ruling,
      stepper.algorithm().Decide(Observation::Of(
          run.ring, run.model.sensor, now.positions, now.lights, robot)));
  const bool async = stepper.scheduler() == Scheduler::kAsync;
  const int advance = run.ring.Wrap(after.node - now.positions[robot]);
  return Event{robot, async ? Event::Phase::kLook : Event::Phase::kLookAndMove,
               Toward(async         ? after.pending
                      : advance > 1 ? -1
                                    : advance),
               ruling.action.move == Move::kEither,
               ruling.rule == Ruling::kNoRule
                   ? ""
                   : stepper.algorithm().Label(ruling.rule)};
}

}  // namespace

absl::StatusOr<Run> Narrate(const Stepper& stepper,
                            absl::Span<const Turn> turns) {
  std::vector<int> nodes;
  for (const Robot& robot : turns[0].state) nodes.push_back(robot.node);
  Run run = Run::From(stepper.ring(), {stepper.scheduler()}, nodes);
  // A move is put down to the rule that decided it, however long ago.
  std::vector<Event> last_looks(nodes.size());
  for (size_t i = 1; i < turns.size(); ++i) {
    const State& before = turns[i - 1].state;
    const auto& [after, actors] = turns[i];
    std::vector<Event> events;
    for (int robot = 0; robot < nodes.size(); ++robot) {
      if ((actors & Only(robot)) == 0) continue;
      Event& event = last_looks[robot];
      if (before[robot].pending != 0) {
        event.phase = Event::Phase::kMove;
      } else {
        ASSIGN_OR_RETURN(event, EventAtLook(stepper, run, after[robot], robot));
      }
      events.push_back(event);
    }
    run.Append(std::move(events));
  }
  return run;
}

}  // namespace ringsynth::check

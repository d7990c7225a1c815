#include "server/check/narrate.h"

#include <algorithm>

#include "common/base/status.h"
#include "server/rules/view_table.h"

namespace ringsynth::check {
namespace {

Move Toward(int direction) {
  if (direction == 0) return Move::kStay;
  return direction == 1 ? Move::kForward : Move::kBackward;
}

std::vector<int> NodesOf(const State& state) {
  std::vector<int> nodes;
  for (const Robot& robot : state) nodes.push_back(robot.node);
  return nodes;
}

absl::StatusOr<Action> ActionAtLook(const Stepper& stepper, const State& before,
                                    const Robot& after, int robot) {
  const Ring ring = stepper.ring();
  ASSIGN_OR_RETURN(const Configuration seen,
                   Configuration::FromPositions(ring, NodesOf(before)));
  const auto behind = std::ranges::count_if(before, [&](const Robot& other) {
    return other.node < before[robot].node;
  });
  ASSIGN_OR_RETURN(const rules::Ruling ruling,
                   stepper.algorithm().Decide(rules::ViewAmong(
                       seen.Gaps(), static_cast<int>(behind))));
  const bool async = stepper.scheduler() == Scheduler::kAsync;
  return Action{robot,
                async ? Action::Phase::kLook : Action::Phase::kLookAndMove,
                Toward(async ? after.pending
                             : ring.Wrap(after.node - before[robot].node)),
                ruling.move == Move::kEither,
                ruling.rule == rules::Ruling::kNoRule
                    ? ""
                    : stepper.algorithm().Label(ruling.rule)};
}

}  // namespace

absl::StatusOr<Counterexample> Narrate(const Stepper& stepper,
                                       absl::Span<const Turn> turns,
                                       size_t entry) {
  const Ring ring = stepper.ring();
  Counterexample run{ring, stepper.scheduler(), NodesOf(turns[0].state)};
  // A move is put down to the rule that decided it, however long ago.
  std::vector<Action> last_looks(ring.robots);
  for (size_t i = 1; i < turns.size(); ++i) {
    const State& before = turns[i - 1].state;
    const auto& [after, actors] = turns[i];
    RunStep step{.positions = NodesOf(after)};
    for (int robot = 0; robot < ring.robots; ++robot) {
      if (run.scheduler == Scheduler::kAsync) {
        step.pending.push_back(Toward(after[robot].pending));
      }
      if ((actors & Only(robot)) == 0) continue;
      Action& action = last_looks[robot];
      if (before[robot].pending != 0) {
        action.phase = Action::Phase::kMove;
      } else {
        ASSIGN_OR_RETURN(action,
                         ActionAtLook(stepper, before, after[robot], robot));
      }
      step.actions.push_back(action);
    }
    run.steps.push_back(std::move(step));
  }
  const State& home = turns[entry].state;
  if (std::ranges::any_of(turns.subspan(entry), [&](const Turn& turn) {
        return turn.state != home;
      })) {
    run.loop = {static_cast<int>(entry),
                ring.Wrap(turns.back().state[0].node - home[0].node)};
  }
  return run;
}

}  // namespace ringsynth::check

#include "server/check/steps.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "common/base/status.h"
#include "common/ring/tuple.h"

namespace ringsynth::check {
namespace {

bool Allows(Move move, int direction) {
  return move == Move::kEither ||
         move == (direction > 0 ? Move::kForward : Move::kBackward);
}

// The nearest earlier robot that nothing tells from this one.
std::optional<int> EarlierTwin(const State& state, int robot) {
  for (int other = robot - 1; other >= 0; --other) {
    if (state[other] == state[robot]) return other;
  }
  return std::nullopt;
}

absl::Status ForEachAsyncStep(Ring ring, const State& state,
                              const Decision& decision, StepVisitor visit) {
  Step step{state};
  for (int i = 0; i < ring.robots; ++i) {
    if (EarlierTwin(state, i)) continue;
    Robot& robot = step.next[i];
    step.actors = Only(i);
    step.moves = robot.pending != 0;
    if (robot.pending != 0) {
      robot.node = ring.Wrap(robot.node + std::exchange(robot.pending, 0));
      RETURN_IF_ERROR(visit(step));
    }
    for (const int direction : {1, -1}) {
      if (!Allows(decision[i], direction)) continue;
      robot.pending = static_cast<int8_t>(direction);
      RETURN_IF_ERROR(visit(step));
    }
    robot = state[i];
  }
  return absl::OkStatus();
}

// FSYNC and SSYNC: picks a direction for each robot in turn, 0 to leave it out.
class Round {
 public:
  Round(Ring ring, bool all_act, const State& state, const Decision& decision,
        StepVisitor visit)
      : ring_(ring),
        all_act_(all_act),
        state_(state),
        decision_(decision),
        visit_(visit),
        step_{state},
        directions_(state.size()) {}

  absl::Status PickFrom(int robot) {
    while (robot < ring_.robots && decision_[robot] == Move::kStay) ++robot;
    if (robot == ring_.robots) {
      return step_.moves == 0 ? absl::OkStatus() : visit_(step_);
    }
    // Twins take their directions in descending order.
    const std::optional<int> twin = EarlierTwin(state_, robot);
    const RobotSet actors = step_.actors;
    const int moves = step_.moves;
    for (int direction = twin ? directions_[*twin] : 1; direction >= -1;
         --direction) {
      const bool acts = direction != 0;
      if (acts ? !Allows(decision_[robot], direction) : all_act_) continue;
      directions_[robot] = direction;
      step_.next[robot].node = ring_.Wrap(state_[robot].node + direction);
      step_.actors = acts ? actors | Only(robot) : actors;
      step_.moves = moves + acts;
      RETURN_IF_ERROR(PickFrom(robot + 1));
    }
    return absl::OkStatus();
  }

 private:
  const Ring ring_;
  const bool all_act_;
  const State& state_;
  const Decision& decision_;
  const StepVisitor visit_;
  Step step_;
  absl::InlinedVector<int, 16> directions_;
};

}  // namespace

absl::StatusOr<Move> Stepper::Ask(const ViewGaps& view) {
  const Observation seen = Observation::OfView(ring_, view);
  ASSIGN_OR_RETURN(const Ruling ruling, algorithm_.Decide(seen));
  if (ruling.action.move != Move::kStay &&
      (ruling.action.move == Move::kEither) != seen.symmetric()) {
    return absl::InternalError(absl::StrCat(
        "the algorithm's move does not suit the view ", BriefTuple(view)));
  }
  if (ruling.rule >= 0 && ruling.rule < fired_.size()) {
    fired_[ruling.rule] = true;
  }
  return ruling.action.move;
}

absl::StatusOr<Decision> Stepper::Look(const State& state) {
  const int robots = ring_.robots;
  absl::InlinedVector<int, 32> nodes;  // Ascending, over two turns.
  for (const Robot& robot : state) nodes.push_back(robot.node);
  std::ranges::sort(nodes);
  for (int i = 0; i < robots; ++i) nodes.push_back(nodes[i] + ring_.nodes);

  Decision decision(robots, Move::kStay);
  absl::InlinedVector<int, 16> view;
  for (int first = 0, last = 0; first < robots; first = ++last) {
    while (nodes[last + 1] == nodes[first]) ++last;
    const auto looks = [&](const Robot& robot) {
      return robot.node == nodes[first] && robot.pending == 0;
    };
    if (std::ranges::none_of(state, looks)) continue;
    view.resize(first + robots - last);
    for (size_t i = 0; i < view.size(); ++i) {
      view[i] = nodes[last + i + 1] - nodes[last + i] - 1;
    }
    // Asking in one reading only makes the mirror a symmetry by construction.
    const bool reversed = std::lexicographical_compare(
        view.rbegin(), view.rend(), view.begin(), view.end());
    if (reversed) std::ranges::reverse(view);
    ASSIGN_OR_RETURN(const Move move, Ask(view));
    for (int i = 0; i < robots; ++i) {
      if (looks(state[i])) decision[i] = reversed ? Mirrored(move) : move;
    }
  }
  return decision;
}

absl::StatusOr<RobotSet> Stepper::ForEachStep(const State& state,
                                              StepVisitor visit) {
  ASSIGN_OR_RETURN(const Decision decision, Look(state));
  RETURN_IF_ERROR(scheduler_ == Scheduler::kAsync
                      ? ForEachAsyncStep(ring_, state, decision, visit)
                      : Round(ring_, scheduler_ == Scheduler::kFsync, state,
                              decision, visit)
                            .PickFrom(0));
  RobotSet staying = 0;
  for (int i = 0; i < ring_.robots; ++i) {
    if (state[i].pending == 0 && decision[i] == Move::kStay) staying |= Only(i);
  }
  return staying;
}

std::vector<int> Stepper::UnfiredRules() const {
  std::vector<int> unfired;
  for (int rule = 0; rule < fired_.size(); ++rule) {
    if (!fired_[rule]) unfired.push_back(rule);
  }
  return unfired;
}

}  // namespace ringsynth::check

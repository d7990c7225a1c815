// The schedulers: every step that the adversary can take from a state.
#pragma once

#include <random>

#include "absl/functional/function_ref.h"
#include "common/base/status.h"
#include "server/check/goal.h"
#include "server/check/sensing.h"

namespace ringsynth::check {

using StepVisitor = absl::FunctionRef<absl::Status(const Step&)>;

// How many of the robots act in one step.
enum class Takes { kAll, kAny, kOne };

Takes TakesOf(Scheduler scheduler);

// One robot's part in a step that is chosen by hand.
struct Pick {
  int robot;
  bool crash = false;
  Move way = Move::kStay;  // Counts only if the adversary directs it.
  std::optional<int> to;   // In place of `way`, on a graph that is no ring.
};

class Stepper {
 public:
  // `algorithm` must outlive this.
  Stepper(Ring ring, const Model& model, const Algorithm& algorithm)
      : ring_(ring),
        model_(model),
        goal_(ring, model),
        algorithm_(algorithm),
        sensing_(ring, model, algorithm) {}

  // Visits the steps until one visit fails, and returns the idle robots: those
  // that have crashed, or whose turn would change nothing and so is no step.
  // Under round robin every turn is a step. Of steps that differ only by
  // swapping equal robots, one is visited.
  absl::StatusOr<RobotSet> ForEachStep(const State& state, StepVisitor visit);

  // One of those steps, or its image, without listing them all. Each robot is
  // as likely to act as any other. Empty if no turn would change anything.
  absl::StatusOr<std::optional<Step>> RandomStep(const State& state,
                                                 std::mt19937_64& random);

  // The step in which these robots act, idle ones too; under FSYNC, the others
  // as well. Bad input if the adversary has no such choice.
  absl::StatusOr<Step> StepOf(const State& state, absl::Span<const Pick> picks);

  // The robots that may take the next turn.
  RobotSet MayAct(const State& state) const;
  bool MayCrash(const State& state) const;

  int After(int node, int direction) const {
    return model_.graph.After(ring_, node, direction);
  }

  Ring ring() const { return ring_; }
  const Model& model() const { return model_; }
  const Goal& goal() const { return goal_; }
  const Algorithm& algorithm() const { return algorithm_; }
  std::vector<int> UnfiredRules() const { return sensing_.UnfiredRules(); }

 private:
  const Ring ring_;
  const Model model_;
  const Goal goal_;
  const Algorithm& algorithm_;
  Sensing sensing_;
};

}  // namespace ringsynth::check

// The schedulers: every step that the adversary can take from a state.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/status.h"
#include "common/ring/algorithm.h"
#include "common/ring/problem.h"
#include "server/check/state.h"

namespace ringsynth::check {

struct Step {
  State next;
  // The robots that move, or under ASYNC look and decide to. Never empty.
  RobotSet actors = 0;
  int moves = 0;
};

using StepVisitor = absl::FunctionRef<absl::Status(const Step&)>;

class Stepper {
 public:
  Stepper(Ring ring, Scheduler scheduler, const Algorithm& algorithm)
      : ring_(ring),
        scheduler_(scheduler),
        algorithm_(algorithm),
        fired_(algorithm.rule_count()) {}

  // Visits the steps until one visit fails, and returns the robots that would
  // look and stay. Their turns change nothing, so they are no steps. Of steps
  // that differ only by swapping equal robots, one is visited.
  absl::StatusOr<RobotSet> ForEachStep(const State& state, StepVisitor visit);

  Ring ring() const { return ring_; }
  Scheduler scheduler() const { return scheduler_; }
  const Algorithm& algorithm() const { return algorithm_; }

  // The rules that have decided for no robot so far.
  std::vector<int> UnfiredRules() const;

 private:
  absl::StatusOr<Move> Ask(const ViewGaps& view);
  // One move a robot; stay for a robot whose move is pending.
  absl::StatusOr<Decision> Look(const State& state);

  Ring ring_;
  Scheduler scheduler_;
  const Algorithm& algorithm_;
  std::vector<bool> fired_;
};

}  // namespace ringsynth::check

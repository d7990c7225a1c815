// A fair run that never gathers. Forward counts nodes upward.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/ring/move.h"
#include "common/ring/problem.h"

namespace ringsynth::check {

struct Action {
  enum class Phase { kLookAndMove, kLook, kMove };

  int robot;
  Phase phase;
  Move move;  // Never either: the adversary has directed it.
  bool disoriented = false;
  std::string rule;
};

struct RunStep {
  std::vector<Action> actions;  // In order of robot.
  // Both after the step. Only ASYNC fills `pending`.
  std::vector<int> positions;
  std::vector<Move> pending;
};

struct Counterexample {
  struct Loop {
    int start;     // The steps from this one on repeat for ever,
    int rotation;  // each time this many nodes further round.
  };

  Ring ring;
  Scheduler scheduler;
  std::vector<int> start;
  std::vector<RunStep> steps;
  // Empty for a deadlock, whose last steps show each robot look and stay.
  std::optional<Loop> loop;
};

}  // namespace ringsynth::check

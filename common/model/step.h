// One step of the synchronous schedulers: all that the adversary may do with a
// decision.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "common/model/configuration.h"
#include "common/model/move.h"
#include "common/model/problem.h"

namespace ringsynth {

// Whether every robot acts in a step. Only FSYNC and SSYNC make a game of two
// players, so any other scheduler here is our own mistake.
bool AllAct(Scheduler scheduler);

// How many robots of one tower go each way.
struct Split {
  int forward = 0;
  int backward = 0;
};

struct Outcome {
  Configuration next;
  int robots_moved;
  absl::Span<const Split> splits;  // One a tower; valid during the visit only.
};

Configuration Apply(const Configuration& configuration,
                    absl::Span<const Split> splits);

// Visits each outcome in which some robot moves, under FSYNC or SSYNC, until
// `visit` returns false. Returns whether it got through them all.
bool ForEachOutcome(const Configuration& configuration,
                    const Decision& decision, Scheduler scheduler,
                    absl::FunctionRef<bool(const Outcome&)> visit);

// What a step adds to the cost.
inline int StepCost(Objective objective, const Outcome& outcome) {
  return objective == Objective::kMoves ? outcome.robots_moved : 1;
}

}  // namespace ringsynth

// From a run to the verifier's turns, and from those to the run's ending.
#pragma once

#include "common/model/run.h"
#include "server/check/narrate.h"

namespace ringsynth::explain {

// `start` has no steps yet.
check::Turn FirstTurn(const Run& start);

// The adversary's choices in it.
std::vector<check::Pick> PicksOf(const Run::Step& step);

int MovesOf(const Run::Step& step);

// After that many steps.
inline const Run::Snapshot& SnapshotAt(const Run& run, size_t steps) {
  return steps == 0 ? run.start : run.steps[steps - 1].after;
}

// Ends a run whose robots will never move again from its `last` state.
void EndAtRest(const check::Goal& goal, const check::State& last, Run& run);

// If the last turns are a fair loop, ends their run in it. A loop that fails
// the task goes before one that does it, and a short one before a long one.
void EndInLoop(const check::Goal& goal, absl::Span<const check::Turn> turns,
               Run& run);

}  // namespace ringsynth::explain

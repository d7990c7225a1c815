#pragma once

#include "absl/types/span.h"
#include "common/model/run.h"
#include "server/check/narrate.h"
#include "server/check/state_graph.h"

namespace ringsynth::check {

// A run that takes the fewest steps from any of the starts to a trap, and then,
// unless that is a collision, a short fair loop. The starts are explored, and
// at least one of them fails. The run has passed Replay().
absl::StatusOr<Run> FindCounterexample(StateGraph& graph,
                                       absl::Span<const Id> starts);

// The same after these turns, whose robots keep their numbers. If their last
// state does not fail, its task must be perpetual, and the run is a fair one
// that does it.
absl::StatusOr<Run> FindLasso(StateGraph& graph, absl::Span<const Turn> so_far);

}  // namespace ringsynth::check

// Where a candidate goes from some starts, and what goes wrong there.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "server/engines/async/frozen/cycles.h"

namespace ringsynth::search::async {

// What is asked of an algorithm.
enum class Demand {
  // No cycle at all, so that its cost is bounded.
  kBounded,
  // No fair cycle. This is gathering itself.
  kGathering,
};

// What is proved of a state beforehand, so that a survey need not go on there.
enum class Known : uint8_t { kNothing, kMeetsDemand, kFails };
using Knowledge = absl::FunctionRef<Known(StateId)>;

inline Known NothingKnown(StateId /*id*/) { return Known::kNothing; }

struct Survey {
  static absl::StatusOr<Survey> Of(StateSpace& space,
                                   const Candidate& candidate,
                                   absl::Span<const ClassId> starts,
                                   Demand demand, Budget& budget);

  // Looks no further from the starts than it must to find a failure, if there
  // is one. One stale move can open the way to nearly every state, and the
  // failures out there teach little.
  static absl::StatusOr<Survey> Nearest(StateSpace& space,
                                        const Candidate& candidate,
                                        absl::Span<const ClassId> starts,
                                        Demand demand, Budget& budget,
                                        Knowledge known = NothingKnown);

  std::vector<StateId> reached;
  // Those that lead to a deadlock, a lost class or a cycle against the demand.
  std::vector<StateId> failing;
  std::vector<Cycle> cycles;
};

}  // namespace ringsynth::search::async

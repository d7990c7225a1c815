// Which starts one algorithm serves, and why it cannot serve the others.
#pragma once

#include <vector>

#include "server/engines/async/frozen/search.h"
#include "server/search/start_selection.h"
#include "server/solution/solve_options.h"

namespace ringsynth::search::async {

struct Selection {
  // `algorithm` gathers from these.
  StartIds served;
  Candidate algorithm;
  // No algorithm gathers from all of one of these. One with a single class
  // says that it is impossible by itself.
  std::vector<StartIds> conflicts;
  // No algorithm serves more classes.
  bool largest = false;
  // RESOURCE_EXHAUSTED if a limit cut the search. The rest holds even so, but
  // a conflict need not be minimal and a start may be missing from both lists.
  absl::Status cut_by;
  // If asked for: no algorithm for `served` has a lower worst cost.
  std::optional<int64_t> worst_at_least;
};

enum class Approach {
  // Search, on all starts together. Released ids name the moves that it finds,
  // so not even its count of work may change.
  kAllAtOnce,
  // Builder, and Search only for the starts that it leaves.
  kClassByClass,
};

// An algorithm for all of `starts`, or one minimal conflict among them. Fails
// if a limit leaves it with neither.
absl::StatusOr<Selection> ServeAll(StateSpace& space, StartIds starts,
                                   Budget& budget, const SolveOptions& options,
                                   Approach approach);

// An algorithm for some of `starts`, to which none can be added. Each other
// start comes first in one conflict, whose other members are served.
absl::StatusOr<Selection> ServeMost(StateSpace& space, StartIds starts,
                                    Budget& budget, const SolveOptions& options,
                                    Approach approach);

}  // namespace ringsynth::search::async

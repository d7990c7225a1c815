// What an algorithm that the search has found does from its starts.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "server/engines/general/decision_heuristic.h"
#include "server/engines/general/space_components.h"

namespace ringsynth::search::general {

struct Survey {
  // The space has the edges of all those runs. `chosen` tells the algorithm's
  // options, and is true of kTrue.
  static Survey Of(const Space& space, absl::Span<const Atom> starts,
                   absl::FunctionRef<bool(Atom)> chosen, Objective objective,
                   SpaceComponents& components);

  Options options;
  // The worst case from each state of each start; empty if unbounded.
  std::vector<std::optional<int64_t>> costs;
};

}  // namespace ringsynth::search::general

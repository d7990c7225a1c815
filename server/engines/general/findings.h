// What synthesis finds, as plain data.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "common/model/algorithm.h"
#include "common/model/placement.h"
#include "server/solution/observation_table.h"

namespace ringsynth::search::general {

struct StartFindings {
  friend bool operator==(const StartFindings&, const StartFindings&) = default;

  bool IsServedOn(int size, const Graph& graph) const {
    return nodes == size && start.graph == graph && outlook == Outlook::kServed;
  }

  int nodes;
  Placement start;
  // kServed: the rules do the task from it, whatever the task.
  // kImpossible: no algorithm does; with kSome, from its whole formation.
  // kInConflict: some algorithm does, but none that also serves its rivals.
  // kUndecided: a limit cut the search, or the instance was settled without it.
  Outlook outlook = Outlook::kUndecided;
  // The worst case. Empty if it is unbounded, or the task is perpetual.
  std::optional<int64_t> cost;
  // If in conflict: a minimal set, as ascending indices into Findings::starts.
  std::vector<int> rivals;
};

struct Findings {
  friend bool operator==(const Findings&, const Findings&) = default;

  // With kMost and kSome, possible means that some start is served, and
  // impossible that none can be.
  Solvability verdict = Solvability::kUndecided;
  // One for each observation that a run from a served start can reach,
  // ascending. The verifier has passed them.
  std::vector<ObservationRule> rules;
  // The instance's, in its order, ring after ring.
  std::vector<StartFindings> starts;
  // If kAll is impossible: ascending indices of starts that no one algorithm
  // serves. Minimal, unless the search was cut.
  std::vector<int> blamed;
  // With kMost: it is proved that no algorithm serves more starts.
  bool largest = false;
  // RESOURCE_EXHAUSTED if a limit cut the search. All that this says
  // holds even so, but higher limits may give another, so do not store it.
  absl::Status cut_by;
};

}  // namespace ringsynth::search::general

// Why a configuration is won or lost.
#pragma once

#include <vector>

#include "common/model/step.h"
#include "server/explain/class_costs.h"

namespace ringsynth::explain {

// A decision in a lost class, and an outcome of it that is lost too.
struct Refutation {
  Decision decision;
  std::vector<Split> answer;
};

// Decisions are for the towers of the configuration as it was given.
struct Explanation {
  Choice choice;
  // If it is won: the decisions that keep its cost, the strategy's own first.
  std::vector<Decision> optimal;
  // If it is lost: one for each decision in which some robot moves.
  std::vector<Refutation> refutations;
  // False if a limit may have kept something off the list.
  bool complete = true;
};

// Lists `most_decisions` at most, which is 1 or more. FSYNC and SSYNC only.
absl::StatusOr<Explanation> ExplainGame(const Configuration& configuration,
                                        ClassCosts& costs,
                                        size_t most_decisions);

// The same under any scheduler. Of `limits`, the work bounds a local search.
absl::StatusOr<Explanation> Explain(const Problem& problem,
                                    const ClassTable& strategy,
                                    const Configuration& configuration,
                                    size_t most_decisions,
                                    const Limits& limits);

}  // namespace ringsynth::explain

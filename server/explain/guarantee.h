// What is known of a strategy's runs without a search of them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/base/budget.h"
#include "common/model/run.h"
#include "server/check/state.h"
#include "server/solution/class_table.h"

namespace ringsynth::explain {

// A strategy serves a start. The rest of a fair run is a fair run, so it also
// gathers from every state that the start leads to.
class Guarantee {
 public:
  // Empty unless it serves the start. `strategy` is that of `problem`, and must
  // outlive the result.
  static absl::StatusOr<std::optional<Guarantee>> Of(const Problem& problem,
                                                     const ClassTable& strategy,
                                                     const Run& start);

  // The costs of the classes give the worst case of every state.
  bool counts_moves() const;

  // The most moves from a state that the start leads to; empty unless it counts
  // them.
  absl::StatusOr<std::optional<int64_t>> MovesFrom(
      const check::State& state) const;

  // The first steps of a run that takes them all, and none once the robots have
  // gathered. Only if it counts moves.
  absl::StatusOr<std::vector<Run::Step>> WorstFrom(const check::State& state,
                                                   size_t most_steps,
                                                   const StopCheck& stop) const;

  // As a sentence about the start.
  std::string Text() const;

 private:
  Guarantee(const Problem& problem, const ClassTable& strategy, Choice at_start)
      : problem_(problem),
        strategy_(&strategy),
        at_start_(std::move(at_start)) {}

  Problem problem_;
  const ClassTable* strategy_;
  Choice at_start_;
};

}  // namespace ringsynth::explain

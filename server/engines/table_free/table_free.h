// One algorithm for every ring, which needs no solve.
// docs/theory/table-free.md has its rules, and docs/theory/table-free-proof.md
// their proof.
#pragma once

#include <string>
#include <utility>

#include "server/solution/solution.h"

namespace ringsynth {

// Its worst cost is the Weber bound, or from some symmetric classes the total
// distance to a node of the axis. Where no rule applies all stay, and the class
// is undecided unless its symmetry loses it.
//
// A problem with starts is one of four robots, and gets four_robots.h instead.
class TableFree final : public Solution, public ClassTable {
 public:
  explicit TableFree(Problem problem);

  // Never fails. Usually linear in the towers. A nearly periodic class, or one
  // with many Weber nodes, takes a few quadratic passes.
  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;
  Costs costs() const override {
    return problem().starts.chosen() ? Costs::kUnstated : Costs::kProved;
  }

  // It is proved to gather from all of these chosen starts.
  bool Serves(const StartSet& starts) const;

  const ClassTable* classes() const override { return this; }
  absl::StatusOr<Summary> Summarize(const StartSet& starts,
                                    const SolveOptions& options) const override;
  int64_t bytes() const override { return sizeof(TableFree); }
  std::string Encode() const override { return ""; }
};

}  // namespace ringsynth

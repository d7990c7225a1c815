// One algorithm for every ring, which needs no solve.
// docs/table-free.md has its rules, and docs/table-free-proof.md their proof.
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
class TableFree final : public Solution {
 public:
  explicit TableFree(Problem problem) : problem_(std::move(problem)) {}

  // Never fails. Usually linear in the towers. A nearly periodic class, or one
  // with many Weber nodes, takes a few quadratic passes.
  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  const Problem& problem() const override { return problem_; }
  std::string id() const override;
  bool complete() const override { return true; }
  int64_t bytes() const override { return sizeof(TableFree); }

 private:
  Problem problem_;
};

}  // namespace ringsynth

// One algorithm for every ring, which needs no solve.
// docs/table-free.md has its rules and their proof.
#pragma once

#include <string>
#include <utility>

#include "server/solution/solution.h"

namespace ringsynth {

// Where it gathers under ASYNC, every run costs exactly the Weber bound. Under
// FSYNC and SSYNC it goes on to more classes, some at a higher cost. Elsewhere
// all stay, and the class is undecided unless its symmetry loses it.
//
// A problem with starts is one of four robots, and gets four_robots.h instead.
class TableFree final : public Solution {
 public:
  explicit TableFree(Problem problem) : problem_(std::move(problem)) {}

  // Never fails. Linear in the towers if the Weber nodes are one node or a
  // plateau that closes, and quadratic at worst.
  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  const Problem& problem() const override { return problem_; }
  std::string id() const override;
  bool complete() const override { return true; }
  int64_t bytes() const override { return sizeof(TableFree); }

 private:
  Problem problem_;
};

}  // namespace ringsynth

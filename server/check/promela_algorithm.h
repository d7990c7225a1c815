// An algorithm as the Promela macro `decide`, which sets `move` and `shine`.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "common/base/budget.h"
#include "common/model/problem.h"
#include "server/rules/syntax.h"

namespace ringsynth::check::promela {

// Sorted rows of numbers, as a macro from an index to a number.
class NumberTable {
 public:
  NumberTable(absl::string_view name, int width) : name_(name), width_(width) {}

  int rows() const { return static_cast<int>(rows_.size()); }
  absl::Status Add(std::vector<int> row);
  std::string Text() const;

 private:
  const std::string name_;
  const int width_;
  std::set<std::vector<int>> rows_;
};

absl::StatusOr<std::string> RulesAsMacros(const rules::RuleSet& set, Ring ring);

absl::StatusOr<std::string> ViewsAsTable(const Algorithm& algorithm,
                                         const Problem& problem,
                                         const StopCheck& stop);

}  // namespace ringsynth::check::promela

#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/model/config_class.h"
#include "common/model/problem.h"

namespace ringsynth {

inline constexpr int64_t kLostCost = std::numeric_limits<int64_t>::max();

// A decision, by its number in the DecisionOrder, and its cost.
struct Pick {
  int64_t cost = kLostCost;
  uint32_t number = 0;
};

// The decisions of one open class that may be optimal. It depends on the class
// alone, and so does the work of finding it.
struct Expansion {
  struct OpenOutcome {
    Configuration rep;
    int step_cost;
  };

  // A decision whose cost depends on other open classes.
  struct Option {
    uint32_t number;
    // No less than this, and no less than any of its tight outcomes.
    int64_t least_cost;
    // Its range in `outcomes`.
    size_t begin;
    size_t end;
  };

  // Replaces the contents, and takes one unit of `work_left` for each tower of
  // each outcome. False if that ran out; the contents are then of no use.
  bool Fill(const Problem& problem, const ConfigClass& of, int64_t& work_left);

  // The caller's number for each outcome that an option refers to.
  std::vector<uint32_t> Targets(
      absl::FunctionRef<uint32_t(const Configuration&)> number_of) const;

  // The first cheapest decision with only tight outcomes. It wins ties.
  Pick direct;
  // Those that might be cheaper still.
  std::vector<Option> options;
  std::vector<OpenOutcome> outcomes;
};

}  // namespace ringsynth

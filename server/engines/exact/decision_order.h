#pragma once

#include <cstdint>
#include <optional>

#include "common/model/problem.h"
#include "common/model/shared_views.h"

namespace ringsynth {

// Numbers the decisions that are worth trying in an open class. The order
// breaks ties and the numbers are stored, so neither may change.
//
// Decisions in which one view moves come first. Under SSYNC they are all, since
// more movers only give the adversary more options.
class DecisionOrder {
 public:
  DecisionOrder(const ConfigClass& of, Scheduler scheduler);

  // One past the last number, or UINT32_MAX if there are more.
  uint32_t end() const { return end_; }

  // Empty for a number that is not in use.
  std::optional<Decision> At(uint32_t number) const;

 private:
  int tower_count_;
  SharedViews views_;
  uint32_t singles_ = 0;
  uint32_t end_;
};

}  // namespace ringsynth

#include "server/explain/class_costs.h"

#include "common/base/status.h"
#include "server/engines/exact/tight.h"

namespace ringsynth::explain {

bool ClassCosts::Spend(const Configuration& on) {
  constexpr int kOverhead = 8;
  work_left_ -= on.tower_count() + kOverhead;
  if (looks_++ % 256 == 0 && stop_()) {
    cancelled_ = true;
    work_left_ = -1;
  }
  return !exhausted();
}

absl::Status ClassCosts::status() const {
  return cancelled_ ? absl::CancelledError("cancelled") : absl::OkStatus();
}

absl::StatusOr<std::optional<int64_t>> ClassCosts::Of(
    const Configuration& configuration) {
  const ConfigClass of = ConfigClass::Of(configuration);
  // The cost of a tight class is quicker to find than its decision.
  // Only the exact engine is sure to attain it.
  const Tightness tightness = TightnessOf(problem_, of);
  if (tightness == Tightness::kLost) return std::optional<int64_t>();
  if (tightness == Tightness::kTight &&
      strategy_.costs() == ClassTable::Costs::kLeast) {
    return std::optional(LowerBound(problem_.objective, configuration));
  }
  // A strategy with no table looks at a few outcomes of its own, at least.
  work_left_ -= int64_t{8} * configuration.tower_count();
  ASSIGN_OR_RETURN(const Choice choice, strategy_.InClass(of));
  return choice.cost;
}

}  // namespace ringsynth::explain

#pragma once

#include <cstdint>
#include <optional>

#include "common/base/budget.h"
#include "server/solution/class_table.h"

namespace ringsynth::explain {

// What outcomes cost, and the account of the work spent on looking at them.
class ClassCosts {
 public:
  // Counts towers in outcomes, as the local search does.
  static constexpr int64_t kDefaultWorkLimit = 8'000'000;

  // The references must outlive this object.
  ClassCosts(const Problem& problem, const ClassTable& strategy,
             int64_t work_limit, const StopCheck& stop)
      : problem_(problem),
        strategy_(strategy),
        work_left_(work_limit),
        stop_(stop) {}

  const Problem& problem() const { return problem_; }
  const ClassTable& strategy() const { return strategy_; }

  // Pays for one look at a configuration. False once the work is used up or the
  // caller has gone.
  bool Spend(const Configuration& on);
  bool exhausted() const { return work_left_ < 0; }
  // CANCELLED if that is why.
  absl::Status status() const;

  // Empty if it is lost. Fails as the strategy does.
  absl::StatusOr<std::optional<int64_t>> Of(const Configuration& configuration);

 private:
  const Problem problem_;
  const ClassTable& strategy_;
  int64_t work_left_;
  const StopCheck& stop_;
  int64_t looks_ = 0;
  bool cancelled_ = false;
};

}  // namespace ringsynth::explain

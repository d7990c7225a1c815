#pragma once

#include "common/base/status.h"
#include "common/ring/algorithm.h"
#include "server/solution/strategy.h"

namespace ringsynth {

// A strategy, asked as a robot asks it: what the verifier takes.
class StrategyAlgorithm final : public Algorithm {
 public:
  // `strategy` must outlive this.
  StrategyAlgorithm(Ring ring, const Strategy& strategy)
      : ring_(ring), strategy_(strategy) {}

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    ASSIGN_OR_RETURN(const Choice choice,
                     strategy_.In(LayOut(ring_, seen.Gaps())));
    return Ruling{{choice.decision[0]}};
  }

 private:
  Ring ring_;
  const Strategy& strategy_;
};

}  // namespace ringsynth

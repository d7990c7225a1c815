#pragma once

#include "common/base/status.h"
#include "server/gathering/strategy.h"
#include "server/rules/algorithm.h"

namespace ringsynth {

// A strategy, asked as a robot asks it: what the verifier takes.
class StrategyAlgorithm final : public rules::Algorithm {
 public:
  // `strategy` must outlive this.
  StrategyAlgorithm(Ring ring, const Strategy& strategy)
      : ring_(ring), strategy_(strategy) {}

  absl::StatusOr<rules::Ruling> Decide(rules::ViewGaps view) const override {
    ASSIGN_OR_RETURN(const Choice choice, strategy_.In(LayOut(ring_, view)));
    return rules::Ruling{choice.decision[0]};
  }

 private:
  Ring ring_;
  const Strategy& strategy_;
};

}  // namespace ringsynth

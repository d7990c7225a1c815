#pragma once

#include <string>

#include "common/ring/algorithm.h"
#include "server/rules/syntax.h"

namespace ringsynth::rules {

// What a rule set means on one ring. A ruling names a rule by its index.
class RuleAlgorithm : public Algorithm {
 public:
  // `set` must outlive this, and be for as many robots as `ring` has.
  RuleAlgorithm(const RuleSet& set, Ring ring);

  // Bad input if the deciding rule gives an oriented robot no one direction.
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;
  std::string Label(int rule) const override { return set_.Label(rule); }
  int rule_count() const override {
    return static_cast<int>(set_.rules.size());
  }

 private:
  absl::Status Unclear(int rule, const ViewGaps& view) const;

  const RuleSet& set_;
  Ring ring_;
};

}  // namespace ringsynth::rules

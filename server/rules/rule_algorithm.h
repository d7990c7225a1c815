#pragma once

#include <memory>
#include <string>

#include "common/model/algorithm.h"
#include "server/rules/matcher.h"

namespace ringsynth::rules {

// What a rule set means on one ring or lattice, for the robots that it is
// written for. A ruling names a rule by its index.
class RuleAlgorithm : public Algorithm {
 public:
  // `set` must outlive this, and be for as many robots as `ring` has. Rings may
  // share its matcher.
  RuleAlgorithm(const RuleSet& set, Ring ring,
                std::shared_ptr<const Matcher> matcher = nullptr);

  // Bad input if the deciding rule gives an oriented robot no one direction, or
  // sends it into a wall.
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;
  std::string Label(int rule) const override { return set_.Label(rule); }
  int rule_count() const override {
    return static_cast<int>(set_.rules.size());
  }

 private:
  absl::StatusOr<Ruling> InLattice(const Observation& seen) const;
  absl::Status Unclear(int rule, const Observation& seen) const;
  // "the rule ... `verb` the view ... `rest`".
  absl::Status Blame(int rule, absl::string_view verb, absl::string_view view,
                     absl::string_view rest) const;

  const RuleSet& set_;
  Ring ring_;
  std::shared_ptr<const Matcher> matcher_;
};

}  // namespace ringsynth::rules

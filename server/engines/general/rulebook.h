#pragma once

#include <string>
#include <vector>

#include "server/engines/general/findings.h"
#include "server/engines/general/instance.h"
#include "server/solution/solution.h"

namespace ringsynth {

// The version of the general search. A change that gives other rules for a
// problem that a release could store raises it, so that replicas agree whatever
// their caches hold.
inline constexpr uint32_t kGeneralRules = 1;

// What the general engine is asked for a problem by observation. Quick.
absl::StatusOr<search::general::Instance> InstanceOf(const Problem& problem);

// A solved problem by observation: rules and the starts that they serve, or
// the starts to blame for there being none.
class Rulebook final : public Solution, public ObservationTable {
 public:
  using Findings = search::general::Findings;
  using Start = search::general::StartFindings;

  Rulebook(Problem problem, Findings findings);

  // RESOURCE_EXHAUSTED if a limit left that undecided.
  absl::Status HasAlgorithm() const override;
  const ObservationTable* observations() const override { return this; }
  absl::StatusOr<Summary> Summarize(const StartSet& starts,
                                    const SolveOptions& options) const override;
  int64_t bytes() const override;
  std::string Encode() const override;

  absl::Span<const ObservationRule> rules() const override {
    return findings_.rules;
  }
  Solvability verdict() const override { return verdict_; }
  Prospect From(const Placement& start) const override;
  std::vector<Placement> ServedOn(int nodes, const Graph& graph) const override;
  // These two are in rulebook_text.cc.
  std::string StartLines() const override;
  absl::StatusOr<std::string> ToRuleFile(const StopCheck& stop) const override;

  const Findings& findings() const { return findings_; }

 private:
  std::vector<Placement> Names(absl::Span<const int> starts) const;
  Summary SumUp() const;

  Findings findings_;
  Solvability verdict_;
};

}  // namespace ringsynth

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/base/budget.h"
#include "server/solution/class_table.h"

namespace ringsynth {

struct ObservationRule {
  // The robot moves or changes its light.
  bool acts() const { return action != Ruling::Idle(seen).action; }

  friend bool operator==(const ObservationRule&,
                         const ObservationRule&) = default;

  Observation seen;  // The least of its readings.
  Action action;
};

// Rules as an algorithm. A robot that no rule is for does nothing.
class RuleTable final : public Algorithm {
 public:
  // `rules` ascend by observation, and must outlive this.
  RuleTable(Model model, absl::Span<const ObservationRule> rules)
      : model_(std::move(model)), rules_(rules) {}

  // The ruling's rule is an index into the rules.
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;

 private:
  Model model_;
  absl::Span<const ObservationRule> rules_;
};

// A strategy by observation, and the starts that it was made for.
class ObservationTable {
 public:
  struct Prospect {
    Outlook outlook = Outlook::kNotAsked;
    std::optional<int64_t> cost;
    std::vector<Placement> rivals;
  };

  virtual ~ObservationTable() = default;

  // One for each observation that a run from a served start can show,
  // ascending.
  virtual absl::Span<const ObservationRule> rules() const = 0;
  // On all its starts. Quick.
  virtual Solvability verdict() const = 0;
  virtual Prospect From(const Placement& start) const = 0;
  // The names of the served starts on one ring or graph, ascending.
  virtual std::vector<Placement> ServedOn(int nodes,
                                          const Graph& graph) const = 0;

  // The served starts, as the lines of a rule file.
  virtual std::string StartLines() const = 0;
  // With its model and its starts. Rules are merged, so the file agrees with
  // rules() and perhaps in no other observation. RESOURCE_EXHAUSTED if it needs
  // more lines than a rule file may have.
  virtual absl::StatusOr<std::string> ToRuleFile(
      const StopCheck& stop) const = 0;
};

}  // namespace ringsynth

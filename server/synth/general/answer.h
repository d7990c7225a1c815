// What synthesis answers, as plain data.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "common/ring/algorithm.h"
#include "common/ring/placement.h"
#include "server/solution/strategy.h"

namespace ringsynth::synth::general {

struct Rule {
  // The robot moves or changes its light.
  bool acts() const { return action != Ruling::Idle(seen).action; }

  friend bool operator==(const Rule&, const Rule&) = default;

  Observation seen;  // Without chirality, the lesser of its two readings.
  Action action;
};

// Rules as an algorithm. A robot that no rule is for does nothing.
class RuleTable final : public Algorithm {
 public:
  // `rules` ascend by observation, and must outlive this.
  RuleTable(const Sensor& sensor, absl::Span<const Rule> rules)
      : chirality_(sensor.chirality), rules_(rules) {}

  // The ruling's rule is an index into the rules.
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;

 private:
  bool chirality_;
  absl::Span<const Rule> rules_;
};

struct StartAnswer {
  friend bool operator==(const StartAnswer&, const StartAnswer&) = default;

  int nodes;
  Placement start;
  // kGathers: the rules do the task from it, whatever the task.
  // kImpossible: no algorithm does; with kSome, from its whole formation.
  // kInConflict: some algorithm does, but none that also serves its rivals.
  // kUndecided: a limit cut the search, or the question was settled without it.
  Outlook outlook = Outlook::kUndecided;
  // The worst case. Empty if it is unbounded, or the task is perpetual.
  std::optional<int64_t> cost;
  // If in conflict: a minimal set, as ascending indices into Answer::starts.
  std::vector<int> rivals;
};

struct Answer {
  // With kMost and kSome, possible means that some start is served, and
  // impossible that none can be. Files hold these numbers.
  enum class Verdict { kPossible, kImpossible, kUndecided };

  friend bool operator==(const Answer&, const Answer&) = default;

  Verdict verdict = Verdict::kUndecided;
  // One for each observation that a run from a served start can reach,
  // ascending. The verifier has passed them.
  std::vector<Rule> rules;
  // The question's, in its order, ring after ring.
  std::vector<StartAnswer> starts;
  // If kAll is impossible: ascending indices of starts that no one algorithm
  // serves. Minimal, unless the search was cut.
  std::vector<int> blamed;
  // With kMost: it is proved that no algorithm serves more starts.
  bool largest = false;
  // RESOURCE_EXHAUSTED if a limit cut the search. All that the answer says
  // holds even so, but higher limits may give another, so do not store it.
  absl::Status cut_by;
};

}  // namespace ringsynth::synth::general

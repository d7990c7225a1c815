// The only thing that a robot runs: an action for every observation.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/model/move.h"
#include "common/model/observation.h"

namespace ringsynth {

// The most robots that an algorithm can be written for, and verified with.
inline constexpr int kMaxAlgorithmRobots = 64;

struct Action {
  friend bool operator==(const Action&, const Action&) = default;

  Move move = Move::kStay;
  Colour light = 0;  // What the robot shows from now on.
};

// An action, and the rule or row that it comes from.
struct Ruling {
  static constexpr int kNoRule = -1;

  // What a robot does where no rule applies.
  static Ruling Idle(const Observation& observation) {
    return {{Move::kStay, observation.light}};
  }

  friend bool operator==(const Ruling&, const Ruling&) = default;

  Action action;
  int rule = kNoRule;
};

// For one graph and one model.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  // The move Suits() the observation, and all readings of that get the same
  // move, each in its own frame.
  virtual absl::StatusOr<Ruling> Decide(const Observation& seen) const = 0;

  // What users call a rule that Decide() has named.
  virtual std::string Label(int /*rule*/) const { return ""; }

  // Rules below this are worth a warning if they never decide. A table has
  // none: its rows for lost classes are expected to lie idle.
  virtual int rule_count() const { return 0; }
};

}  // namespace ringsynth

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/ring/config_class.h"
#include "common/ring/problem.h"

namespace ringsynth {

// What the optimal strategy does in a configuration, and what that costs.
struct Choice {
  // Nobody moves in a lost class.
  static Choice Lost(const Configuration& configuration) {
    return {std::nullopt, Decision(configuration.tower_count(), Move::kStay)};
  }

  friend bool operator==(const Choice&, const Choice&) = default;

  std::optional<int64_t> cost;  // Empty if lost.
  Decision decision;
};

// The one optimal strategy of a problem. Its implementations differ in how
// they find a choice, never in which they find.
class Strategy {
 public:
  virtual ~Strategy() = default;

  // The choice for the towers of the class's rep(). Fails only where a limit
  // or a cancellation stops the work.
  virtual absl::StatusOr<Choice> InClass(const ConfigClass& of) const = 0;

  // The choice for the towers of this very configuration.
  absl::StatusOr<Choice> In(const Configuration& configuration) const;
};

// The version of the tie-breaking rules. A test holds them to a digest.
inline constexpr uint32_t kStrategyRules = 1;

// Equal ids promise equal moves in every view.
std::string StrategyId(const Problem& problem);

}  // namespace ringsynth

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/ring/config_class.h"
#include "common/ring/problem.h"

namespace ringsynth {

// Whether a strategy gathers from a class, and if not, why. FSYNC and SSYNC
// know only the first two. Files hold these numbers.
enum class Outlook : uint8_t {
  kGathers,
  kImpossible,  // No algorithm does.
  kInConflict,  // Some algorithm does, but none that serves the other starts.
  kUndecided,   // A limit cut the search, or no table-free rule applies.
  kNotAsked,    // It is outside the chosen starts.
};

// What the strategy does in a configuration, and what that costs.
struct Choice {
  // Nobody moves in a lost class.
  static Choice Lost(const Configuration& configuration) {
    return {std::nullopt, Decision(configuration.tower_count(), Move::kStay)};
  }

  bool gathers() const { return outlook == Outlook::kGathers; }
  bool optimal() const { return cost && cost == least_cost; }

  friend bool operator==(const Choice&, const Choice&) = default;

  std::optional<int64_t> cost;  // Empty if unbounded, or it does not gather.
  Decision decision;
  Outlook outlook = cost ? Outlook::kGathers : Outlook::kImpossible;
  // The optimum of Problem::Synchronous(); empty if the class is lost there, or
  // the table-free strategy does not know it.
  std::optional<int64_t> least_cost = cost;
};

// The one strategy of a problem. Its implementations differ in how they
// find a choice, never in which they find.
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

// The id under FSYNC and SSYNC, where the problem alone fixes the moves.
std::string StrategyId(const Problem& problem);

}  // namespace ringsynth

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/model/algorithm.h"
#include "common/model/config_class.h"
#include "common/model/problem.h"

namespace ringsynth {

// Whether a strategy does its task from a start, and if not, why. The exact one
// knows only the first two. Files hold these numbers.
enum class Outlook : uint8_t {
  kServed,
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

  bool served() const { return outlook == Outlook::kServed; }
  bool optimal() const { return cost && cost == least_cost; }

  friend bool operator==(const Choice&, const Choice&) = default;

  std::optional<int64_t> cost;  // Empty if unbounded, or it does not gather.
  Decision decision;
  Outlook outlook = cost ? Outlook::kServed : Outlook::kImpossible;
  // The optimum of Problem::Synchronous(); empty if the class is lost there, or
  // the table-free strategy does not know it.
  std::optional<int64_t> least_cost = cost;
};

// A strategy for the paper's model, class by class. It need not be stored as a
// table.
class ClassTable {
 public:
  // What the costs of its choices are.
  enum class Costs {
    kLeast,     // The values of the game.
    kProved,    // Its worst case, which the costs along a run add up to.
    kVerified,  // Its worst case, which only a search of the runs finds.
    kUnstated,
  };

  virtual ~ClassTable() = default;

  // The choice for the towers of the class's rep(). Fails only where a limit
  // or a cancellation stops the work.
  virtual absl::StatusOr<Choice> InClass(const ConfigClass& of) const = 0;
  virtual Costs costs() const { return Costs::kLeast; }
  // The served starts that a class is in conflict with; none unless it is.
  virtual std::vector<Placement> RivalsOf(const ConfigClass& /*of*/) const {
    return {};
  }

  // The choice for the towers of this very configuration.
  absl::StatusOr<Choice> In(const Configuration& configuration) const;
};

// A table, asked as a robot asks it.
class ClassTableAlgorithm final : public Algorithm {
 public:
  // `table` must outlive this.
  ClassTableAlgorithm(Ring ring, const ClassTable& table)
      : ring_(ring), table_(table) {}

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;

 private:
  Ring ring_;
  const ClassTable& table_;
};

}  // namespace ringsynth

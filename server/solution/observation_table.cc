#include "server/solution/observation_table.h"

#include <algorithm>

#include "common/model/readings.h"

namespace ringsynth {

absl::StatusOr<Ruling> RuleTable::Decide(const Observation& seen) const {
  const Readings readings(model_, seen);
  const Observation& reading = readings.least();
  const auto* rule = std::ranges::lower_bound(rules_, reading, std::less(),
                                              &ObservationRule::seen);
  if (rule == rules_.end() || rule->seen != reading) return Ruling::Idle(seen);
  const auto [move, light] = rule->action;
  return Ruling{{readings.FromLeast(move), light},
                static_cast<int>(rule - rules_.begin())};
}

}  // namespace ringsynth

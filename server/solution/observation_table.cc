#include "server/solution/observation_table.h"

#include <algorithm>

namespace ringsynth {

absl::StatusOr<Ruling> RuleTable::Decide(const Observation& seen) const {
  const Observation other = chirality_ ? seen : seen.Mirrored();
  const bool mirrored = other < seen;
  const Observation& reading = mirrored ? other : seen;
  const auto* rule = std::ranges::lower_bound(rules_, reading, std::less(),
                                              &ObservationRule::seen);
  if (rule == rules_.end() || rule->seen != reading) return Ruling::Idle(seen);
  const auto [move, light] = rule->action;
  return Ruling{{mirrored ? Mirrored(move) : move, light},
                static_cast<int>(rule - rules_.begin())};
}

}  // namespace ringsynth

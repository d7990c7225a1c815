#pragma once

#include <compare>
#include <string>

#include "absl/status/statusor.h"
#include "common/ring/ring.h"

namespace ringsynth {

enum class Scheduler { kFsync, kSsync, kAsync };

// What a cost counts, in the worst case over the adversary.
enum class Objective { kMoves, kRounds };

// Everything that determines a game, and so the key of the cache.
struct Problem {
  // Fails for rounds under any scheduler but FSYNC.
  static absl::StatusOr<Problem> Of(Ring ring, Scheduler scheduler,
                                    Objective objective);

  // "k3-n10-fsync-moves": safe in file names, headers and logs.
  std::string Key() const;

  friend auto operator<=>(const Problem&, const Problem&) = default;

  Ring ring;
  Scheduler scheduler = Scheduler::kFsync;
  Objective objective = Objective::kMoves;
};

}  // namespace ringsynth

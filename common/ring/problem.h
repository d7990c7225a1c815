#pragma once

#include <compare>
#include <string>

#include "absl/status/statusor.h"
#include "common/ring/model.h"
#include "common/ring/start_set.h"

namespace ringsynth {

// What a cost counts, in the worst case over the adversary.
enum class Objective { kMoves, kRounds };

// How a strategy for the paper's model is found. As on the wire. Settled() says
// what the default and kSearch come to.
enum class Method { kDefault, kTableFree, kLeastCost, kSearch };

// Everything that determines a game, and so the key of the cache.
struct Problem {
  // Fails for rounds under any scheduler but FSYNC, and for chosen starts under
  // any but ASYNC; and for a method that does not suit the rest.
  static absl::StatusOr<Problem> Of(Ring ring, const Model& model,
                                    Objective objective, StartSet starts = {},
                                    Method method = Method::kDefault);

  // "k3-n10-fsync-moves", and the tag of chosen starts: safe in file names,
  // headers and logs.
  std::string Key() const;

  // The game on the same ring whose optimum bounds this one's from below:
  // itself, or SSYNC for ASYNC. For the paper's model only.
  Problem Synchronous() const;

  friend auto operator<=>(const Problem&, const Problem&) = default;

  Ring ring;
  Model model;
  Objective objective = Objective::kMoves;
  // Under ASYNC no one algorithm need serve all starts that can be served.
  StartSet starts;
  Method method = Method::kDefault;
};

}  // namespace ringsynth

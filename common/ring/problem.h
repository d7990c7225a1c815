#pragma once

#include <algorithm>
#include <compare>
#include <string>

#include "absl/status/statusor.h"
#include "common/ring/model.h"
#include "common/ring/start_set.h"

namespace ringsynth {

// What a cost counts, in the worst case over the adversary.
enum class Objective { kMoves, kRounds };

// How a strategy for the paper's model is found. As on the wire. Settled() says
// what the default and kSearch come to. In a game, kSearch is by observation.
enum class Method { kDefault, kTableFree, kLeastCost, kSearch };

// Everything that determines a game, and so the key of the cache.
struct Problem {
  // Fails as Check() does.
  static absl::StatusOr<Problem> Of(Ring ring, const Model& model,
                                    Objective objective, StartSet starts = {},
                                    Method method = Method::kDefault);

  // Fails for rounds under any scheduler but FSYNC, for chosen starts where one
  // strategy serves all, and for a method or a range that does not suit the
  // rest.
  absl::Status Check() const;

  // Its strategy is rules for observations, and no table of classes.
  bool by_observation() const;
  // It is so by its method alone: the exact engine would solve it otherwise.
  bool searches_a_game() const;

  int most_nodes() const { return std::max(ring.nodes, last_nodes); }

  // Makes these the starts. Set the other fields first.
  void List(std::vector<Placement> listed);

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
  // Outside a game, no one algorithm need serve all starts that can be served.
  StartSet starts;
  Method method = Method::kDefault;
  // It is enough to serve one of the starts.
  bool any_start = false;
  // If not 0, one algorithm is for the rings from `ring` to this larger size.
  // The last gap of a listed start takes up the further nodes.
  int last_nodes = 0;
};

}  // namespace ringsynth

#pragma once

#include <vector>

#include "common/model/problem.h"

namespace ringsynth {

// The three synchronous games on a ring.
inline std::vector<Problem> GamesOn(Ring ring) {
  return {{ring, {Scheduler::kFsync}, Objective::kMoves},
          {ring, {Scheduler::kSsync}, Objective::kMoves},
          {ring, {Scheduler::kFsync}, Objective::kRounds}};
}

// Those games for k robots on every ring of up to `most_nodes` nodes.
inline std::vector<Problem> GamesUpTo(int robots, int most_nodes) {
  std::vector<Problem> problems;
  for (int nodes = kMinNodes; nodes <= most_nodes; ++nodes) {
    for (const Problem& game : GamesOn({robots, nodes}))
      problems.push_back(game);
  }
  return problems;
}

}  // namespace ringsynth

#pragma once

#include "common/base/status.h"
#include "server/engines/exact/solved_game.h"
#include "server/engines/resolve.h"

namespace ringsynth {

// The key under which a problem is solved by default.
inline SolutionKey KeyOf(const Problem& problem) {
  return ResolveSolve({problem}).value();
}

// The copy shares the table.
inline SolvedGame AsSolvedGame(const SolutionPtr& solution) {
  RINGSYNTH_CHECK(solution != nullptr);
  return dynamic_cast<const SolvedGame&>(*solution);
}

}  // namespace ringsynth

#pragma once

#include "common/base/status.h"
#include "server/gathering/solved_game.h"

namespace ringsynth {

// The copy shares the table.
inline SolvedGame AsSolvedGame(const SolutionPtr& solution) {
  RINGSYNTH_CHECK(solution != nullptr);
  return dynamic_cast<const SolvedGame&>(*solution);
}

}  // namespace ringsynth

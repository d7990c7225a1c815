#pragma once

#include "common/base/status.h"
#include "server/game/arena.h"

namespace ringsynth {

// The copy shares the table.
inline Arena AsArena(const SolutionPtr& solution) {
  RINGSYNTH_CHECK(solution != nullptr);
  return dynamic_cast<const Arena&>(*solution);
}

}  // namespace ringsynth

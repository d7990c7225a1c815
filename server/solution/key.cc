#include "server/solution/key.h"

namespace ringsynth {

std::string SolutionKey::Text() const {
  if (engine == Engine::kTableFree) return problem.Key() + "-table-free";
  // No other engine takes the other problems, so they need no tag.
  const bool tagged = engine == Engine::kGeneral && problem.model.in_paper() &&
                      !problem.any_start;
  return problem.Key() + (tagged ? "-search" : "");
}

}  // namespace ringsynth

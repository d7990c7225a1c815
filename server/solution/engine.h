// Which engine solves a problem. It depends on the problem alone.
#pragma once

#include "absl/status/statusor.h"
#include "common/ring/problem.h"

namespace ringsynth {

enum class Engine {
  // server/gathering: exact. The problem fixes the moves, and so the id.
  kGame,
  // server/synth: a search by SAT. The id is known once it has ended.
  kSat,
};

// Or bad input that says why there is none.
absl::StatusOr<Engine> EngineFor(const Problem& problem);

// For a problem that EngineFor has accepted.
inline Engine EngineOf(const Problem& problem) {
  return EngineFor(problem).value();
}

}  // namespace ringsynth

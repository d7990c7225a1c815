// Which engine solves a problem. It depends on the problem alone.
#pragma once

#include "common/ring/problem.h"

namespace ringsynth {

enum class Engine {
  // server/gathering: exact. The problem fixes the moves, and so the id.
  kGame,
  // server/synth: a search by SAT. The id is known once it has ended.
  kSat,
  // server/table_free: no solve, so nothing of it is cached.
  kTableFree,
  // server/synth/general: as kSat, for rules by observation.
  kGeneral,
};

// The problem of a request, as the engines and the cache know it. To them the
// default method is a solve; a request's default is table-free on large rings.
// So a problem is settled once only.
Problem Settled(Problem asked);

// The other way: what a request says to get this settled problem.
Problem AsAsked(Problem settled);

// Of a settled problem.
Engine EngineOf(const Problem& problem);

}  // namespace ringsynth

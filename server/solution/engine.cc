#include "server/solution/engine.h"

#include <array>

namespace ringsynth {
namespace {

// For 1 to 16 robots, the largest ring that release 0.1.0 searched under its
// default limits. Frozen: to move one would change the strategy of running
// fleets, however far the search comes to reach.
constexpr std::array kLargestSearchedRing = {
    kMaxNodes, 1'220'159, 2457, 271, 94, 51, 34, 26,
    21,        17,        15,   14,  12, 11, 11, 10};

bool DefaultsToTableFree(const Problem& problem) {
  const auto [robots, nodes] = problem.ring;
  if (problem.method != Method::kDefault ||
      problem.model != Model{Scheduler::kAsync} || problem.any_start ||
      (robots <= std::ssize(kLargestSearchedRing) &&
       nodes <= kLargestSearchedRing[robots - 1])) {
    return false;
  }
  if (!problem.starts.chosen()) return true;
  Problem table_free = problem;
  table_free.method = Method::kTableFree;
  return table_free.Check().ok();
}

}  // namespace

Problem Settled(Problem asked) {
  if (DefaultsToTableFree(asked)) asked.method = Method::kTableFree;
  if (asked.method == Method::kSearch && !asked.searches_a_game())
    asked.method = Method::kDefault;
  return asked;
}

Problem AsAsked(Problem settled) {
  if (DefaultsToTableFree(settled)) settled.method = Method::kSearch;
  return settled;
}

Engine EngineOf(const Problem& problem) {
  if (problem.by_observation()) return Engine::kGeneral;
  if (problem.method == Method::kTableFree) return Engine::kTableFree;
  switch (problem.model.scheduler) {
    case Scheduler::kFsync:
    case Scheduler::kSsync:
      return Engine::kGame;
    case Scheduler::kAsync:
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      break;
  }
  return Engine::kSat;
}

}  // namespace ringsynth

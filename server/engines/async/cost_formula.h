// What is known about the costs of every algorithm that moves one view in each
// class, as clauses.
//
// An option's variable says that the algorithm takes it. The others each say
// that it gathers from a state within some number of moves.
#pragma once

#include <map>
#include <vector>

#include "server/engines/async/frozen/cycles.h"
#include "server/search/sat.h"

namespace ringsynth::search::async {

// As a bound: the cost is finite.
inline constexpr int kAnyCost = INT32_MAX;

class CostFormula {
 public:
  // Both must outlive this.
  CostFormula(StateSpace& space, Budget& budget);

  // Whether it is proved that no algorithm gathers from there within `bound`.
  // The adversary can make all pending moves, and then play as under SSYNC.
  bool RulesOut(StateId id, int bound);

  Literal Within(StateId id, int bound);

  // Ties Within(id, bound) to the state after the turn. Does so once.
  void Tie(StateId id, int bound, Turn turn);

  // No algorithm with a finite cost from this cycle makes all its choices.
  void Forbid(const Cycle& cycle);

  // Gives the class's options variables, and says that one at most is taken,
  // and one at least if the algorithm gathers from there.
  void Offer(ClassId id);

  // 0 unless its class is offered.
  Literal OfOption(OptionId id) const { return option_variables_[id]; }
  const std::vector<ClassId>& offered() const { return offered_; }
  Sat& sat() { return sat_; }

 private:
  struct Claim {
    Literal variable = 0;
    uint32_t tied = 0;  // A bit for each turn.
  };

  Claim& ClaimOf(StateId id, int bound);
  // kAnyCost if no algorithm gathers.
  int Floor(StateId id);

  StateSpace& space_;
  Budget& budget_;
  Sat sat_;
  const Literal never_;
  std::vector<Literal> option_variables_;
  std::vector<ClassId> offered_;
  std::map<std::pair<StateId, int>, Claim> claims_;
  std::vector<int> floors_;  // 0 until it is asked for.
};

}  // namespace ringsynth::search::async

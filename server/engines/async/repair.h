// Does one algorithm gather from all of these starts within a number of moves?
#pragma once

#include <vector>

#include "server/engines/async/cost_formula.h"
#include "server/engines/async/frozen/search.h"
#include "server/engines/async/proved_costs.h"

namespace ringsynth::search::async {

// Takes the starts one by one, and mends the first failure that it sees. What
// is settled is not looked at again, and never reaches the SAT solver.
//
// One view moves in each class. That is no loss: fewer movers only take runs
// away, so they add no cost, and no cycle where all are forbidden.
class Repair {
 public:
  // Both must outlive this. The first guess is the catalog's favourites.
  Repair(StateSpace& space, Budget& budget);

  // A no holds for every algorithm, but with kAnyCost it leaves those that need
  // fairness to finish. Open, with that start blamed, if one start takes more
  // than `work_limit` of work. Fails as the budget does. Whatever the result,
  // the next question begins from the algorithm that served the most starts.
  absl::StatusOr<Trial> Decide(
      absl::Span<const ClassId> starts, int bound, int64_t work_limit,
      absl::FunctionRef<void(size_t)> on_served = [](size_t /*count*/) {});

  ProvedCosts& proved() { return proved_; }

 private:
  // How many of the first starts stay within the bound. Learns from the next.
  absl::StatusOr<size_t> CountServed(absl::Span<const ClassId> starts,
                                     int bound);
  // Whether the start is settled, or can be. If not, this learns why.
  absl::StatusOr<bool> Settle(ClassId start);
  void Learn(StateId id, int bound);
  absl::Status LearnExcess(ClassId start, int bound);

  // Open once the work passes `until`.
  absl::StatusOr<Trial> Guess(absl::Span<const ClassId> starts, int bound,
                              int64_t until);
  // False if the refutation used no ban.
  bool LiftBans(std::vector<OptionId>& banned);
  Candidate Model();

  StateSpace& space_;
  const Catalog& catalog_;
  Budget& budget_;
  CostFormula formula_;
  ProvedCosts proved_;
  std::vector<bool> one_weber_node_;
};

}  // namespace ringsynth::search::async

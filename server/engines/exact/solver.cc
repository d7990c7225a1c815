#include "server/engines/exact/solver.h"

#include <algorithm>

#include "common/base/status.h"
#include "server/engines/exact/census.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/sweeps.h"

namespace ringsynth {

absl::StatusOr<SolvedGame> Solve(const Problem& problem,
                                 const SolveOptions& options) {
  std::optional<Census> census = Census::Take(problem, options);
  if (!census ||
      !SweepUntilSettled(problem, absl::MakeSpan(census->open), options)) {
    return absl::CancelledError("the solve was stopped");
  }

  Totals totals = census->settled;
  totals.otherwise_lost =
      std::ranges::count(census->open, OpenClass::kLost, &OpenClass::most);
  auto table = std::make_shared<std::vector<SolvedGame::Row>>();
  table->reserve(census->open.size() - totals.otherwise_lost);
  for (const OpenClass& open : census->open) {
    if (open.most == OpenClass::kLost) continue;
    totals.AddWinning(open.most, open.rank);
    table->push_back({open.rank, open.most, open.number});
  }
  // The walk and Burnside's lemma count independently.
  RINGSYNTH_CHECK(totals.classes() == CountClasses(problem.ring));
  return SolvedGame(problem, totals, *table, table);
}

}  // namespace ringsynth

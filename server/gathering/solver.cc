#include "server/gathering/solver.h"

#include <algorithm>

#include "common/base/status.h"
#include "server/gathering/census.h"
#include "server/gathering/size.h"
#include "server/gathering/sweeps.h"

namespace ringsynth {

absl::StatusOr<SolvedGame> Solve(const Problem& problem,
                                 const SolveOptions& options) {
  std::optional<Census> census = Census::Take(problem, options);
  if (!census ||
      !SweepUntilSettled(problem, absl::MakeSpan(census->open), options)) {
    return absl::CancelledError("the solve was stopped");
  }

  Summary summary = census->settled;
  summary.otherwise_lost =
      std::ranges::count(census->open, OpenClass::kLost, &OpenClass::most);
  auto table = std::make_shared<std::vector<SolvedGame::Row>>();
  table->reserve(census->open.size() - summary.otherwise_lost);
  for (const OpenClass& open : census->open) {
    if (open.most == OpenClass::kLost) continue;
    summary.AddWinning(open.most, open.rank);
    table->push_back({open.rank, open.most, open.number});
  }
  // The walk and Burnside's lemma count independently.
  RINGSYNTH_CHECK(summary.classes() == CountClasses(problem.ring));
  return SolvedGame(problem, summary, *table, table);
}

}  // namespace ringsynth

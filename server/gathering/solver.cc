#include "server/gathering/solver.h"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "common/base/status.h"
#include "server/gathering/census.h"
#include "server/gathering/class_rank.h"
#include "server/gathering/min_max.h"
#include "server/gathering/parallel.h"
#include "server/gathering/size.h"

namespace ringsynth {
namespace {

// The best pick in each open class, or nothing if stopped.
std::optional<std::vector<Pick>> Search(const Problem& problem,
                                        const std::vector<uint64_t>& open_ranks,
                                        const SolveOptions& options) {
  const auto number_of = [&](const Configuration& rep) {
    const auto found = std::ranges::lower_bound(open_ranks, RankOf(rep));
    return static_cast<uint32_t>(found - open_ranks.begin());
  };
  const int64_t total = std::ssize(open_ranks);
  MinMaxGame game;
  std::mutex mutex;
  std::atomic<int64_t> next = 0;
  std::atomic<bool> stopped = false;

  RunOnThreads(options.threads, [&] {
    Expansion expansion;
    int64_t unlimited = INT64_MAX;
    for (int64_t i = next++; i < total; i = next++) {
      if (options.stop()) stopped = true;
      if (stopped) return;
      if (i % 64 == 0) options.report({"search", i, total});
      const Configuration rep = WithRank(problem.ring, open_ranks[i]);
      expansion.Fill(problem, ConfigClass::Of(rep), unlimited);
      const std::vector<uint32_t> targets = expansion.Targets(number_of);
      const std::scoped_lock lock(mutex);
      game.Add(static_cast<uint32_t>(i), expansion, targets);
    }
  });
  if (stopped) return std::nullopt;
  return std::move(game).Solve(options.stop);
}

}  // namespace

absl::StatusOr<SolvedGame> Solve(const Problem& problem,
                                 const SolveOptions& options) {
  const std::optional<Census> census = Census::Take(problem, options);
  if (!census) return absl::CancelledError("the solve was stopped");
  const auto picks = Search(problem, census->open_ranks, options);
  if (!picks) return absl::CancelledError("the solve was stopped");

  Summary summary = census->settled;
  summary.otherwise_lost = std::ranges::count(*picks, kLostCost, &Pick::cost);
  auto table = std::make_shared<std::vector<SolvedGame::Row>>();
  table->reserve(picks->size() - summary.otherwise_lost);
  for (size_t i = 0; i < picks->size(); ++i) {
    const auto [cost, number] = (*picks)[i];
    if (cost == kLostCost) continue;
    RINGSYNTH_CHECK(cost <= UINT32_MAX);
    summary.AddWinning(cost, census->open_ranks[i]);
    table->push_back(
        {census->open_ranks[i], static_cast<uint32_t>(cost), number});
  }
  // The walk and Burnside's lemma count independently.
  RINGSYNTH_CHECK(summary.classes() == CountClasses(problem.ring));
  return SolvedGame(problem, summary, *table, table);
}

}  // namespace ringsynth

#pragma once

#include <algorithm>
#include <vector>

#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/min_max.h"
#include "server/engines/exact/solved_game.h"
#include "server/engines/exact/tight.h"

namespace ringsynth {

// The table by Dijkstra's algorithm over all open classes. It knows nothing of
// the axis bound, of sweeps or of descents.
inline std::vector<SolvedGame::Row> TableByWholeSearch(const Problem& problem) {
  std::vector<uint64_t> ranks;
  WalkClasses(
      problem.ring, [] { return true; },
      [&](const ClassRun& run) {
        if (run.rigid) return true;
        const ConfigClass of = ConfigClass::Of(run.Rep(problem.ring, 0));
        if (TightnessOf(problem, of) == Tightness::kOpen) {
          ranks.push_back(RankOf(of.rep()));
        }
        return true;
      });
  const auto number_of = [&](const Configuration& rep) {
    return static_cast<uint32_t>(std::ranges::lower_bound(ranks, RankOf(rep)) -
                                 ranks.begin());
  };
  MinMaxGame game;
  Expansion expansion;
  int64_t unlimited = kUnlimited;
  for (uint32_t i = 0; i < ranks.size(); ++i) {
    expansion.Fill(problem, ConfigClass::Of(WithRank(problem.ring, ranks[i])),
                   unlimited);
    game.Add(i, expansion, expansion.Targets(number_of));
  }
  const std::vector<Pick> picks = std::move(game).Solve(NeverStop).value();
  std::vector<SolvedGame::Row> table;
  for (size_t i = 0; i < ranks.size(); ++i) {
    if (picks[i].cost == kLostCost) continue;
    table.push_back(
        {ranks[i], static_cast<uint32_t>(picks[i].cost), picks[i].number});
  }
  return table;
}

}  // namespace ringsynth

// The sweeps and the descent, against a search that cuts nothing by the axis.
#include "server/engines/exact/axis_bound.h"
#include "server/engines/exact/descent.h"
#include "server/engines/exact/solver.h"
#include "tests/engines/exact/sweep.h"
#include "tests/engines/exact/whole_search.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

// Rings whose size shares a factor with k have periodic classes in the way.
TEST(Sweeps, GiveTheTableOfTheWholeSearch) {
  for (const Ring largest : {Ring{2, 140},
                             {3, 40},
                             {4, 45},
                             {5, 30},
                             {6, 27},
                             {8, 18},
                             {9, 15},
                             {10, 15},
                             {12, 12},
                             {18, 7}}) {
    for (const Problem& problem : GamesUpTo(largest.robots, largest.nodes)) {
      const SolvedGame arena = Solve(problem, {.threads = 3}).value();
      EXPECT_TRUE(arena.table() ==
                  absl::MakeConstSpan(TableByWholeSearch(problem)))
          << problem.Key();
    }
  }
}

TEST(AxisBound, IsNeverAboveTheCostAndOftenAboveThePlainBound) {
  int raised = 0;
  for (const Ring ring : {Ring{4, 21}, {6, 15}, {6, 18}, {7, 12}, {8, 12}}) {
    for (const Problem& problem : GamesOn(ring)) {
      for (const SolvedGame::Row& row : TableByWholeSearch(problem)) {
        const ConfigClass of = ConfigClass::Of(WithRank(ring, row.rank));
        const int64_t bound = OpenBound(problem.objective, of);
        EXPECT_LE(bound, row.cost) << problem.Key();
        raised += bound > LowerBound(problem.objective, of.rep());
      }
    }
  }
  EXPECT_GT(raised, 100);
}

TEST(Descent, AgreesWithTheWholeSearchAndGoesOnUnderTheSameLimit) {
  int answered = 0;
  int refused = 0;
  for (const Ring ring : {Ring{4, 21}, {6, 15}, {6, 18}, {8, 15}}) {
    for (const Problem& problem : GamesOn(ring)) {
      for (const SolvedGame::Row& row : TableByWholeSearch(problem)) {
        const ConfigClass of = ConfigClass::Of(WithRank(ring, row.rank));
        for (const int64_t limit : {150, 1500}) {
          const Picks picks = Descend(problem, of, limit, NeverStop);
          ++(picks.empty() ? refused : answered);
          if (picks.empty()) continue;
          ASSERT_EQ(picks.at(of.rep()).cost, row.cost) << problem.Key();
          ASSERT_EQ(picks.at(of.rep()).number, row.decision) << problem.Key();
          for (const auto& [rep, pick] : picks) {
            ASSERT_TRUE(Descend(problem, ConfigClass::Of(rep), limit, NeverStop)
                            .contains(rep));
          }
        }
      }
    }
  }
  EXPECT_GT(answered, 100);
  EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace ringsynth

#include "server/engines/exact/class_walk.h"

#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/weber.h"
#include "server/engines/exact/weber_runs.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

bool ClaimAll() { return true; }

// Distinct names, as many as Burnside's lemma counts, are all the classes.
void ExpectEveryClassOnce(Ring ring) {
  SCOPED_TRACE(absl::StrCat("k=", ring.robots, " n=", ring.nodes));
  std::vector<int> previous;
  int64_t classes = 0;
  EXPECT_TRUE(WalkClasses(ring, ClaimAll, [&](const ClassRun& run) {
    for (int i = 0; i < run.count; ++i, ++classes) {
      const Configuration rep = run.Rep(ring, i);
      const ConfigClass of = ConfigClass::Of(rep);
      if (of.rep() != rep || rep.Gaps() <= previous ||
          run.rigid != (of.symmetry() == Symmetry::kRigid)) {
        return false;
      }
      previous = rep.Gaps();
    }
    return true;
  }));
  EXPECT_EQ(classes, CountClasses(ring));
}

TEST(ClassWalk, VisitsEveryClassOnceInOrder) {
  for (int robots = 1; robots <= 18; ++robots) {
    for (int nodes = 3; nodes <= 24 - robots; ++nodes) {
      ExpectEveryClassOnce({robots, nodes});
    }
  }
  ExpectEveryClassOnce({3, 1200});
  ExpectEveryClassOnce({6, 42});
  ExpectEveryClassOnce({200, 3});
}

TEST(ClassRank, NumbersTuplesInOrderAndBack) {
  for (const Ring ring : {Ring{1, 5}, {2, 9}, {5, 17}, {9, 4}}) {
    std::optional<uint64_t> previous;
    ForEachClass(ring, [&](const ConfigClass& of) {
      const uint64_t rank = RankOf(of.rep());
      EXPECT_GT(rank, previous);
      EXPECT_EQ(WithRank(ring, rank), of.rep());
      previous = rank;
      return true;
    });
  }
  const Configuration far = WithGaps({999'999, 1'000'000, 1'000'001});
  EXPECT_EQ(WithRank(far.ring(), RankOf(far)), far);
}

TEST(Weber, AgreesWithTryingEveryNode) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 20000; ++trial) {
    const Ring ring{1 + trial % 9, 3 + trial % 20};
    const Configuration configuration = RandomConfiguration(ring, random);
    std::vector<int64_t> totals(ring.nodes);
    for (int node = 0; node < ring.nodes; ++node) {
      totals[node] = TotalDistance(configuration, node);
    }
    const Weber weber = Weber::Of(configuration);
    ASSERT_EQ(weber.bound, std::ranges::min(totals));
    ASSERT_EQ(weber.unique(), std::ranges::count(totals, weber.bound) == 1);
  }
}

TEST(WeberRuns, EveryInstructionSetAgreesWithTheScalarBound) {
  for (const auto instructions :
       {WeberRuns::Instructions::kBaseline, WeberRuns::Instructions::kBest}) {
    for (const Ring ring : {Ring{3, 701}, {6, 22}, {11, 9}, {32, 4}}) {
      WeberRuns weber(ring, instructions);
      EXPECT_TRUE(WalkClasses(ring, ClaimAll, [&](const ClassRun& run) {
        weber.Follow(run);
        for (int i = 0; run.rigid && i < run.count;) {
          for (const int bound : weber.Bounds(run, i)) {
            if (bound != Weber::Of(run.Rep(ring, i++)).bound) return false;
          }
        }
        return true;
      }));
    }
  }
}

}  // namespace
}  // namespace ringsynth

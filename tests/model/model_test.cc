#include <algorithm>
#include <set>

#include "common/model/config_class.h"
#include "common/model/step.h"
#include "common/model/view.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;
using Tuple = std::vector<int>;

Symmetry SymmetryOf(const Tuple& gaps) {
  return ConfigClass::Of(WithGaps(gaps)).symmetry();
}

std::set<Tuple> Outcomes(const Tuple& gaps, const Decision& decision,
                         Scheduler scheduler) {
  std::set<Tuple> positions;
  ForEachOutcome(WithGaps(gaps), decision, scheduler, [&](const Outcome& o) {
    return positions.insert(o.next.Positions()), true;
  });
  return positions;
}

TEST(ConfigClass, Symmetries) {
  EXPECT_EQ(SymmetryOf({0, 1, 2, 0, 1, 2}), Symmetry::kPeriodic);
  EXPECT_EQ(SymmetryOf({0, 1, 2, 1}), Symmetry::kEdgeEdge);
  EXPECT_EQ(SymmetryOf({-1, 3, 3}), Symmetry::kNodeNode);
  EXPECT_EQ(SymmetryOf({1, 1, 2}), Symmetry::kNodeEdge);
  EXPECT_EQ(SymmetryOf({-1, 2, 3}), Symmetry::kRigid);
  EXPECT_EQ(SymmetryOf({-1, -1, 5}), Symmetry::kNodeNode);
}

TEST(ConfigClass, NameIsTheSmallestOfAllReadings) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const Configuration configuration =
        RandomConfiguration({1 + trial % 11, 3 + trial % 13}, random);
    Tuple gaps = configuration.Gaps();
    Tuple smallest = gaps;
    for (size_t i = 0; i < gaps.size(); ++i) {
      std::ranges::rotate(gaps, gaps.begin() + 1);
      smallest = std::min({smallest, gaps, Tuple(gaps.rbegin(), gaps.rend())});
    }
    Frame frame;
    const ConfigClass of = ConfigClass::Of(configuration, &frame);
    ASSERT_EQ(of.rep().Gaps(), smallest);
    ASSERT_EQ(frame.Read(configuration), of.rep());
    if (const auto twin = of.Twin(0)) {
      ASSERT_EQ(View::Of(of.rep(), *twin), View::Of(of.rep(), 0).Mirrored());
    }
  }
}

TEST(View, LeavesOutItsOwnTower) {
  const Configuration configuration = WithGaps({-1, 2, 6});
  EXPECT_THAT(View::Of(configuration, 0).Gaps(), ElementsAre(2, 6));
  EXPECT_THAT(View::Of(configuration, 1).Gaps(), ElementsAre(6, -1, 2));
  for (const Tuple& gaps : {Tuple{2, 6}, Tuple{-1, 2, 6}, Tuple{2, 6, -1}}) {
    EXPECT_EQ(View::FromGaps({3, 10}, gaps).value(),
              View::Of(configuration, 0));
  }
  EXPECT_TRUE(View::FromGaps({3, 8}, {3, 3})->disoriented());
  EXPECT_FALSE(View::FromGaps({3, 8}, {2, 4})->disoriented());
}

TEST(View, NamesWhatDoesNotFit) {
  const Ring ring{3, 5};
  EXPECT_THAT(View::FromGaps(ring, {1, 1, 1}), IsBadInput("must sum to 2"));
  EXPECT_THAT(View::FromGaps(ring, {0, 0, 0, 1}), IsBadInput("has 4 gaps"));
  EXPECT_THAT(View::FromGaps(ring, {2, -2, 2}), IsBadInput("the gap -2"));
  EXPECT_THAT(View::FromGaps(ring, {-1, 4}), IsBadInput("-1 at an end"));
  EXPECT_THAT(View::FromGaps(ring, {INT32_MAX, INT32_MAX, 4}),
              IsBadInput("sums to 4294967298"));
  EXPECT_THAT(View::FromOccupancy(ring, {0, 1, 1, 1, 0}),
              IsBadInput("starts with 0"));
  EXPECT_THAT(View::FromOccupancy(ring, {1, 1, 1}), IsBadInput("has 3 counts"));
  EXPECT_THAT(View::FromOccupancy(ring, {4, -1, 0, 0, 0}),
              IsBadInput("the count -1"));
}

TEST(Step, NeighboursSwap) {
  EXPECT_THAT(
      Outcomes({0, 3}, {Move::kForward, Move::kBackward}, Scheduler::kFsync),
      ElementsAre(Tuple{0, 1}));
}

TEST(Step, TheAdversarySplitsTowers) {
  EXPECT_THAT(Outcomes({-1, 4}, {Move::kEither}, Scheduler::kFsync),
              UnorderedElementsAre(Tuple{1, 1}, Tuple{1, 4}, Tuple{4, 4}));
  EXPECT_THAT(
      Outcomes({-1, 1, 3}, {Move::kForward, Move::kStay}, Scheduler::kSsync),
      UnorderedElementsAre(Tuple{0, 1, 2}, Tuple{1, 1, 2}));
}

}  // namespace
}  // namespace ringsynth

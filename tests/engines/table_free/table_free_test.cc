#include "server/engines/table_free/table_free.h"

#include <bit>

#include "common/base/digest.h"
#include "server/engines/exact/class_walk.h"
#include "tests/engines/table_free/ring_check.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

Choice ChoiceIn(const Configuration& configuration) {
  return TableFree({configuration.ring(), {Scheduler::kAsync}})
      .In(configuration)
      .value();
}

TEST(TableFree, TheVerifierConfirmsEveryCoveredStart) {
  for (const auto [robots, most_nodes] : {Ring{1, 5},
                                          {2, 12},
                                          {3, 40},
                                          {4, 26},
                                          {5, 17},
                                          {6, 21},
                                          {7, 11},
                                          {8, 13},
                                          {10, 8}}) {
    for (int nodes = kMinNodes; nodes <= most_nodes; ++nodes) {
      const auto tally = CheckRing({robots, nodes}, Scheduler::kAsync);
      ASSERT_TRUE(tally.ok()) << tally.status();
      EXPECT_GT(tally->any.covered, 0);
      if (robots % 2 == 1) {
        EXPECT_EQ(tally->tower_free.covered, tally->tower_free.all);
      }
    }
  }
}

TEST(TableFree, HoldsUnderTheSynchronousSchedulers) {
  for (const Scheduler scheduler : {Scheduler::kFsync, Scheduler::kSsync}) {
    for (const auto [robots, most_nodes] :
         {Ring{2, 8}, {4, 25}, {5, 12}, {6, 18}, {8, 13}}) {
      for (int nodes = kMinNodes; nodes <= most_nodes; ++nodes)
        EXPECT_EQ(CheckRing({robots, nodes}, scheduler).status(),
                  absl::OkStatus());
    }
  }
}

// Beyond the verifier, but this is the part of the proof with the most cases.
TEST(TableFree, CoversEveryTowerFreeRigidClassOfManyRobots) {
  for (const Ring ring : {Ring{9, 18}, {10, 20}, {11, 21}, {12, 19}}) {
    for (uint32_t nodes = 1; nodes < 1U << ring.nodes; nodes += 2) {
      if (std::popcount(nodes) != ring.robots) continue;
      Towers towers;
      for (int node = 0; node < ring.nodes; ++node) {
        if (nodes >> node & 1) towers.push_back({node, 1});
      }
      const Configuration start(ring, towers);
      if (ConfigClass::Of(start).symmetry() != Symmetry::kRigid) continue;
      ASSERT_TRUE(ChoiceIn(start).served())
          << testing::PrintToString(start.Gaps());
    }
  }
}

TEST(TableFree, SaysWhatItLeavesOpen) {
  EXPECT_EQ(ChoiceIn(WithGaps({2, 2, 2})).outlook, Outlook::kImpossible);
  const Choice open = ChoiceIn(WithGaps({0, 0, 0, 7}));
  EXPECT_EQ(open.outlook, Outlook::kUndecided);
  EXPECT_EQ(open.decision, Decision(4, Move::kStay));
  EXPECT_EQ(open.cost, std::nullopt);
  // An even plateau, but it takes a third robot to close one.
  EXPECT_EQ(ChoiceIn(WithGaps({1, 6})).outlook, Outlook::kUndecided);
  // One step of its walk gives an edge-edge class.
  EXPECT_EQ(ChoiceIn(WithGaps({1, 2, 0, 3, 0, 2})).outlook,
            Outlook::kUndecided);
}

// Fleets are pinned to these moves. Other moves need another version in the id.
TEST(TableFree, AnIdKeepsItsMoves) {
  std::string moves;
  for (const Ring ring : {Ring{3, 12}, {4, 16}, {5, 15}, {6, 18}, {8, 13}}) {
    for (const Scheduler scheduler :
         {Scheduler::kFsync, Scheduler::kSsync, Scheduler::kAsync}) {
      const TableFree strategy({ring, {scheduler}});
      ForEachClass(ring, [&](const ConfigClass& of) {
        const Choice choice = strategy.InClass(of).value();
        for (const Move move : choice.decision)
          absl::StrAppend(&moves, static_cast<int>(move));
        return true;
      });
    }
  }
  EXPECT_EQ(Digest(moves), "ccce8bb159165bf1");
  EXPECT_EQ(TableFree({.ring = {5, 100}, .model = {Scheduler::kAsync}}).id(),
            "k5-n100-async-moves-table-free-f1");
}

TEST(TableFree, TheRulesForFourRobotsKeepTheirMoves) {
  std::string moves;
  for (const int nodes : {6, 8, 11, 12, 25, 26}) {
    const Ring ring{4, nodes};
    const TableFree strategy(
        {.ring = ring,
         .model = {Scheduler::kAsync},
         .starts = StartSet(StartSet::Kind::kGatherableTowerFree)});
    ForEachClass(ring, [&](const ConfigClass& of) {
      const Choice choice = strategy.InClass(of).value();
      for (const Move move : choice.decision)
        absl::StrAppend(&moves, static_cast<int>(move));
      return true;
    });
    EXPECT_THAT(strategy.id(), testing::EndsWith("-tower-free-table-free-r1"));
  }
  EXPECT_EQ(Digest(moves), "439b3185918f8ce4");
}

}  // namespace
}  // namespace ringsynth

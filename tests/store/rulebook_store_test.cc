#include <fstream>

#include "common/model/graph_text.h"
#include "server/engines/general/rulebook_file.h"
#include "server/engines/solution_file.h"
#include "server/serving/solution_cache.h"
#include "tests/store/solutions.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

Problem PatrolProblem() {
  Problem problem{.ring = {2, 5},
                  .model = {.task = Task::kPerpetual,
                            .sensor = {.visibility = 1},
                            .colours = 2},
                  .last_nodes = 6};
  problem.List({Placement{{0, 3}, {0, 1}}});
  return problem;
}

constexpr char kRulebookFixture[] =
    "k2-n5to6-fsync-perpetual-v1-c2-moves-fromae259174c99479b4-g1.arena";

std::string RulebookFixture() {
  return ReadWhole(SourcePath("tests/data") / kRulebookFixture);
}

// The fixture stands for what users have stored. Never regenerate it.
TEST(RulebookStore, TheFixtureOfVersionOneOpensWhole) {
  const ScratchDir folder;
  std::ofstream(folder.path() / kRulebookFixture, std::ios::binary)
      << RulebookFixture();
  SolutionStore store(folder.path(), 1 << 20);
  ASSERT_EQ(store.List().size(), 1);
  EXPECT_EQ(store.List()[0].key.problem, PatrolProblem());
  const SolutionPtr stored = store.Load(KeyOf(PatrolProblem()));
  ASSERT_NE(stored, nullptr);
  EXPECT_EQ(stored->id(),
            "k2-n5to6-fsync-perpetual-v1-c2-moves-fromae259174c99479b4-"
            "tcd6834c4a7a9ef76");
  EXPECT_EQ(dynamic_cast<const Rulebook&>(*stored).ServedOn(6, {}),
            (std::vector<Placement>{{{0, 4}, {0, 1}}}));
  EXPECT_EQ(stored->Encode(), RulebookFixture());
}

constexpr char kGridsKey[] =
    "k2-grid3x3and65f0d7feaa73942e-fsync-perpetual-v2-chiral-opaque-exclusive-"
    "c2-moves-from765aeeec5dbe1ee1";

std::string GridsFixture() {
  return ReadWhole(SourcePath("tests/data") /
                   absl::StrCat(kGridsKey, "-g1.arena"));
}

// Never regenerate this one either.
TEST(RulebookStore, TheFixtureOfVersionTwoOpensWhole) {
  const std::vector<Graph> grids = ParseGraphs({"grid:3x3..4"}).value();
  Problem problem{
      .ring = {2, 9},
      .model = {.task = Task::kPerpetual,
                .sensor = {.visibility = 2, .chirality = true, .opaque = true},
                .colours = 2,
                .exclusive = true,
                .graph = grids[0]},
      .more_graphs = {grids[1]}};
  const Placement larger{{}, {0, 1}, {0, 1}, grids[1]};
  problem.List({{{}, {0, 1}, {0, 1}, grids[0]}, larger});
  const ScratchDir folder;
  std::ofstream(folder.path() / absl::StrCat(kGridsKey, "-g1.arena"),
                std::ios::binary)
      << GridsFixture();
  SolutionStore store(folder.path(), 1 << 20);
  ASSERT_EQ(store.List().size(), 1);
  EXPECT_EQ(store.List()[0].key.problem, problem);
  const SolutionPtr stored = store.Load(KeyOf(problem));
  ASSERT_NE(stored, nullptr);
  EXPECT_EQ(stored->id(), absl::StrCat(kGridsKey, "-t7fa0d15e59052651"));
  EXPECT_EQ(dynamic_cast<const Rulebook&>(*stored).ServedOn(12, grids[1]),
            std::vector{larger});
  EXPECT_EQ(stored->Encode(), GridsFixture());
}

TEST(RulebookStore, NoDamageToVersionTwoIsAccepted) {
  const std::string whole = GridsFixture();
  for (size_t at = 0; at < whole.size(); ++at) {
    ASSERT_TRUE(absl::IsDataLoss(DecodeRulebook(whole.substr(0, at)).status()));
    std::string flipped = whole;
    flipped[at] = static_cast<char>(flipped[at] ^ 1 << at % 7);
    ASSERT_FALSE(DecodeRulebook(flipped).ok()) << at;
  }
}

TEST(RulebookStore, KeepsEveryPartOfItsFindings) {
  const Model crashing{.sensor = {Multiplicity::kNone}, .crashes = 1};
  for (const Problem& problem : {Problem{{2, 8}, crashing, Objective::kRounds},
                                 Problem{{2, 8},
                                         crashing,
                                         Objective::kMoves,
                                         StartSet(StartSet::Kind::kTowerFree)},
                                 Problem{.ring = {3, 6},
                                         .model = {Scheduler::kRoundRobin,
                                                   Task::kExplore,
                                                   {.chirality = true}},
                                         .any_start = true}}) {
    const SolutionPtr solved =
        SolveKey(KeyOf(problem), search::async::DefaultLimits(), {}).value();
    Rulebook::Findings findings =
        dynamic_cast<const Rulebook&>(*solved).findings();
    findings.starts[0].rivals = {1, 2};
    const Rulebook read =
        DecodeRulebook(EncodeRulebook(Rulebook(problem, findings))).value();
    EXPECT_EQ(read.problem(), problem);
    EXPECT_TRUE(read.findings() == findings) << problem.Key();
    EXPECT_EQ(read.id(), solved->id());
  }
}

TEST(RulebookStore, TheIdDigestsEachMoveAndLight) {
  const Rulebook book = DecodeRulebook(RulebookFixture()).value();
  Rulebook::Findings moved = book.findings();
  moved.rules[0].action.move = Move::kStay;
  EXPECT_NE(Rulebook(book.problem(), moved).id(), book.id());
  Rulebook::Findings relit = book.findings();
  relit.rules[0].action.light ^= 1;
  EXPECT_NE(Rulebook(book.problem(), relit).id(), book.id());
}

TEST(RulebookStore, NoFlippedBitOrCutIsAccepted) {
  const std::string whole = RulebookFixture();
  for (size_t at = 0; at < whole.size(); ++at) {
    ASSERT_TRUE(absl::IsDataLoss(DecodeRulebook(whole.substr(0, at)).status()));
    for (int mask = 1; mask < 256; mask *= 2) {
      std::string flipped = whole;
      flipped[at] = static_cast<char>(flipped[at] ^ mask);
      const absl::Status status = DecodeRulebook(flipped).status();
      // Bytes 8 to 11 are the version, and any other than 0 is a newer one.
      const bool newer = at / 4 == 2 && (at != 8 || mask != 1);
      ASSERT_EQ(status.code(), newer ? absl::StatusCode::kFailedPrecondition
                                     : absl::StatusCode::kDataLoss);
    }
  }
  EXPECT_TRUE(absl::IsDataLoss(DecodeRulebook(whole + "x").status()));
}

}  // namespace
}  // namespace ringsynth

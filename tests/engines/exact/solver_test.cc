#include "server/engines/exact/solver.h"

#include <atomic>

#include "common/model/tuple.h"
#include "common/model/view.h"
#include "server/engines/exact/class_walk.h"
#include "tests/engines/exact/audit.h"
#include "tests/engines/exact/sweep.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

void ExpectEqualsReference(const Problem& problem) {
  SCOPED_TRACE(problem.Key());
  const SolvedGame arena = Solve(problem).value();
  const reference::PaperArena paper(AsGame(problem));
  ASSERT_EQ(arena.totals().classes(), paper.classes().size());
  int64_t winning = 0;
  int64_t total = 0;
  reference::Gaps worst = paper.classes().front();
  for (const reference::Gaps& gaps : paper.classes()) {
    const Configuration rep = LayOut(problem.ring, gaps);
    const std::optional<int64_t> cost = paper.Cost(gaps);
    ASSERT_EQ(arena.In(rep)->cost, cost) << FormatTuple(gaps);
    ASSERT_EQ(AuditChoice(problem, arena, rep), "");
    winning += cost.has_value();
    total += cost.value_or(0);
    if (cost > paper.Cost(worst)) worst = gaps;
  }
  EXPECT_EQ(arena.totals().winning, winning);
  EXPECT_EQ(arena.totals().total_cost, total);
  EXPECT_EQ(arena.totals().worst_cost, paper.Cost(worst));
  EXPECT_EQ(arena.worst_start().Gaps(), worst);
}

// The parameter is the largest ring of each sweep.
class AgainstReference : public testing::TestWithParam<Ring> {};

TEST_P(AgainstReference, ClassByClass) {
  for (const Problem& problem :
       GamesUpTo(GetParam().robots, GetParam().nodes)) {
    ExpectEqualsReference(problem);
  }
}

INSTANTIATE_TEST_SUITE_P(Solver, AgainstReference,
                         testing::Values(Ring{1, 6}, Ring{2, 20}, Ring{3, 24},
                                         Ring{4, 21}, Ring{5, 15}, Ring{6, 13},
                                         Ring{7, 10}, Ring{8, 9}, Ring{10, 5}),
                         [](const auto& sweep) {
                           return absl::StrCat("k", sweep.param.robots);
                         });

// Beyond the reference's reach, each choice must still achieve its cost. In a
// tight class that cost is a lower bound, so this also proves it optimal.
TEST(Solver, EveryChoiceAchievesItsCostOnCrowdedRings) {
  for (const Problem& problem :
       {Problem{{9, 9}, Scheduler::kSsync}, Problem{{12, 6}, Scheduler::kSsync},
        Problem{{10, 11}}, Problem{{34, 4}}}) {
    const SolvedGame arena = Solve(problem).value();
    int64_t total = 0;
    ForEachClass(problem.ring, [&](const ConfigClass& of) {
      total += arena.InClass(of)->cost.value_or(0);
      // The reference tries 2^t splits of a disoriented tower of t.
      if (problem.ring.robots > 12 && of.symmetry() != Symmetry::kRigid) {
        return true;
      }
      EXPECT_EQ(AuditChoice(problem, arena, of.rep()), "");
      return !HasFailure();
    });
    EXPECT_EQ(arena.totals().total_cost, total);
  }
}

TEST(Solver, TheAuditCatchesAWrongCostOrMove) {
  const Problem problem{{4, 9}};
  const SolvedGame arena = Solve(problem).value();
  const Configuration start = WithGaps({0, 0, 0, 5});
  for (const SolvedGame::Row change :
       {SolvedGame::Row{0, 1, 0}, SolvedGame::Row{0, 0, 1}}) {
    std::vector<SolvedGame::Row> table(arena.table().begin(),
                                       arena.table().end());
    for (SolvedGame::Row& row : table) {
      if (row.cost != arena.In(start)->cost) continue;
      row.cost += change.cost;
      row.decision ^= change.decision;
    }
    const SolvedGame damaged(problem, arena.totals(), table, nullptr);
    EXPECT_NE(AuditChoice(problem, damaged, start), "");
  }
}

// The paper's rules for rigid and tower classes, for a view (a, b, c).
bool PaperMovesForward(int a, int b, int c) {
  return (b == -1 && a <= c) || (a < b && b < c) || (b < a && a < c);
}

Move PaperMove(const std::vector<int>& view) {
  if (view.size() != 3) return Move::kStay;
  const bool forward = PaperMovesForward(view[0], view[1], view[2]);
  const bool backward = PaperMovesForward(view[2], view[1], view[0]);
  if (forward) return backward ? Move::kEither : Move::kForward;
  return backward ? Move::kBackward : Move::kStay;
}

TEST(Solver, ThreeRobotsFollowThePaper) {
  for (const int nodes : {4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 100}) {
    for (const Scheduler scheduler : {Scheduler::kFsync, Scheduler::kSsync}) {
      const SolvedGame arena = Solve({{3, nodes}, scheduler}).value();
      EXPECT_EQ(arena.totals().periodic, nodes % 3 == 0);
      ForEachClass({3, nodes}, [&](const ConfigClass& of) {
        const Choice choice = arena.InClass(of).value();
        EXPECT_EQ(!choice.cost, of.symmetry() == Symmetry::kPeriodic);
        const int towers = of.rep().tower_count();
        if (of.symmetry() != Symmetry::kRigid && towers == 3) return true;
        for (int i = 0; i < towers; ++i) {
          EXPECT_EQ(choice.decision[i],
                    PaperMove(View::Of(of.rep(), i).Gaps()));
        }
        return true;
      });
    }
  }
}

TEST(Solver, RotatingOrMirroringTheRingChangesNoRealMove) {
  std::mt19937_64 random(3);
  for (const Ring ring : {Ring{4, 9}, {5, 10}, {6, 12}, {8, 7}}) {
    for (const Problem& problem : GamesOn(ring)) {
      const SolvedGame arena = Solve(problem).value();
      for (int trial = 0; trial < 500; ++trial) {
        const Configuration here = RandomConfiguration(ring, random);
        const int shift = static_cast<int>(random() % ring.nodes);
        const bool mirror = random() % 2 == 0;
        Towers towers = here.towers();
        for (Tower& tower : towers) {
          tower.node =
              ring.Wrap(mirror ? shift - tower.node : shift + tower.node);
        }
        const Configuration there(ring, towers);
        const Choice ours = arena.In(here).value();
        const Choice theirs = arena.In(there).value();
        ASSERT_EQ(ours.cost, theirs.cost);
        for (int i = 0; i < here.tower_count(); ++i) {
          const auto image = std::ranges::find(there.towers(), towers[i]);
          const Move move = theirs.decision[image - there.towers().begin()];
          ASSERT_EQ(ours.decision[i], mirror ? Mirrored(move) : move);
        }
      }
    }
  }
}

TEST(Solver, OneThreadAndManyGiveTheSameBytes) {
  for (const Ring ring : {Ring{4, 201}, {6, 41}, {9, 14}}) {
    for (const Problem& problem : GamesOn(ring)) {
      const SolvedGame one = Solve(problem, {.threads = 1}).value();
      const SolvedGame many = Solve(problem, {.threads = 7}).value();
      static_assert(std::has_unique_object_representations_v<SolvedGame::Row>);
      EXPECT_EQ(one.totals(), many.totals()) << problem.Key();
      EXPECT_TRUE(one.table() == many.table()) << problem.Key();
      EXPECT_FALSE(one.table().empty());
    }
  }
}

TEST(Solver, StopsInEitherPhase) {
  for (const std::string phase : {"classes", "search"}) {
    std::atomic<bool> stop = false;
    const SolveOptions options{.threads = 2,
                               .stop = [&] { return stop.load(); },
                               .report =
                                   [&](const Progress& progress) {
                                     if (progress.phase == phase) stop = true;
                                   }};
    EXPECT_THAT(Solve({{6, 45}}, options),
                FailsWith(absl::StatusCode::kCancelled, "stopped"));
  }
}

// Fleets rely on an id meaning the same moves in every release. If this fails,
// undo the change; new tie-breaking rules need a new id beside the old one.
TEST(Solver, TheStrategyIdKeepsItsMoves) {
  uint64_t digest = 0;
  for (int robots = 1; robots <= 8; ++robots) {
    for (const Problem& problem : GamesUpTo(robots, 13)) {
      const SolvedGame arena = Solve(problem).value();
      ForEachClass(problem.ring, [&](const ConfigClass& of) {
        const Choice choice = arena.InClass(of).value();
        for (const Move move : choice.decision) {
          digest = digest * 1'000'003 + static_cast<int>(move) + 1;
        }
        return true;
      });
    }
  }
  EXPECT_EQ(ExactId({{3, 10}}), "k3-n10-fsync-moves-s1");
  EXPECT_EQ(digest, 7025562127460570833U);
}

}  // namespace
}  // namespace ringsynth

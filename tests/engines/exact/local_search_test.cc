#include "server/engines/exact/local_search.h"

#include "common/model/step.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/solver.h"
#include "tests/engines/exact/audit.h"
#include "tests/engines/exact/sweep.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

TEST(LocalSearch, EqualsTheTableInEveryView) {
  for (int robots = 1; robots <= 9; ++robots) {
    for (const Problem& problem : GamesUpTo(robots, 18 - robots)) {
      const SolvedGame arena = Solve(problem).value();
      // A decision holds the move of every view of its class.
      EXPECT_TRUE(ForEachClass(problem.ring, [&](const ConfigClass& of) {
        return LocalSearch(problem).InClass(of).value() ==
               arena.InClass(of).value();
      })) << problem.Key();
    }
  }
}

TEST(LocalSearch, AnAnswerIsFollowedByAnswersUnderAnyLimit) {
  int answered = 0;
  int refused = 0;
  for (const Problem& problem : GamesOn({6, 11})) {
    for (const int64_t limit : {0, 100, 3000}) {
      ForEachClass(problem.ring, [&](const ConfigClass& of) {
        const auto choice = LocalSearch(problem, limit).InClass(of);
        if (choice.ok()) {
          ++answered;
          ForEachOutcome(
              of.rep(), choice->decision, problem.model.scheduler,
              [&](const Outcome& outcome) {
                EXPECT_TRUE(LocalSearch(problem, limit).In(outcome.next).ok());
                return true;
              });
        } else {
          ++refused;
          EXPECT_THAT(choice, FailsWith(absl::StatusCode::kResourceExhausted,
                                        "undecided"));
        }
        return true;
      });
    }
  }
  EXPECT_GT(answered, 100);
  EXPECT_GT(refused, 100);
}

TEST(LocalSearch, WorksOnTheLargestRings) {
  std::mt19937_64 random(4);
  for (const int robots : {4, 100, 101, 1000}) {
    for (const int nodes : {kMaxNodes - 1, kMaxNodes}) {
      const Problem problem{{robots, nodes}};
      const LocalSearch search(problem);
      const Configuration start = RandomConfiguration(problem.ring, random);
      EXPECT_GT(search.In(start)->cost, nodes / 100);
      EXPECT_EQ(AuditChoice(problem, search, start), "");
    }
  }
}

TEST(LocalSearch, LetsTheRobotOnTheAxisBreakTheSymmetry) {
  const Configuration start = WithGaps({5, 499'999'996, 499'999'996});
  EXPECT_EQ(LocalSearch({start.ring()}).In(start).value(),
            (Choice{500'000'003, {Move::kStay, Move::kStay, Move::kEither}}));
}

// Four robots in a row meet opposite their middle edge.
TEST(LocalSearch, DescendsToAnAxisNodeFarFromTheWeberNodes) {
  const Configuration start = WithGaps({0, 0, 0, 9997});
  for (const Problem& problem : GamesOn(start.ring())) {
    const LocalSearch search(problem);
    EXPECT_EQ(search.In(start).value().cost,
              problem.objective == Objective::kMoves ? 19'998 : 5000);
    EXPECT_EQ(AuditChoice(problem, search, start), "") << problem.Key();
  }
}

TEST(LocalSearch, RefusesWhatItCannotSettle) {
  const Configuration start = WithGaps({100'000, 4, 100'000, 700'001});
  EXPECT_THAT(LocalSearch({start.ring()}).In(start),
              FailsWith(absl::StatusCode::kResourceExhausted,
                        "limit of 2,000,000 steps"));
}

// Near-regular rings with towers are where the proof for rigid classes has its
// hardest cases: many Weber nodes, and symmetric classes one step away.
TEST(LocalSearch, SettlesRigidClassesCloseToPeriodicOnes) {
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 20000; ++trial) {
    const int corners = 2 + trial % 7;
    const int height = 1 + trial % 3;
    const int side = 1 + static_cast<int>(random() % 6);
    const Ring ring{corners * height + trial % 2,
                    std::max(3, corners * side + trial % 5 % 2)};
    Towers towers;
    for (int i = 0; i < ring.robots; ++i) {
      const int nudge = random() % 5 == 0 ? 1 : 0;
      towers.push_back({(i % corners * side + nudge) % ring.nodes, 1});
    }
    const ConfigClass of = ConfigClass::Of({ring, towers});
    if (of.symmetry() != Symmetry::kRigid) continue;
    ASSERT_TRUE(LocalSearch({ring, Scheduler::kSsync}, 0).InClass(of).ok());
  }
}

}  // namespace
}  // namespace ringsynth

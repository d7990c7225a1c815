#include "server/explain/explanation.h"

#include <set>

#include "server/engines/exact/local_search.h"
#include "tests/explain/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

using reference::Actions;
using ActionSet = std::multiset<Actions>;

absl::StatusOr<Explanation> ExplainWith(
    const Problem& problem, const ClassTable& strategy, const Configuration& at,
    size_t most = 10'000, int64_t work = ClassCosts::kDefaultWorkLimit,
    const StopCheck& stop = NeverStop) {
  ClassCosts costs(problem, strategy, work, stop);
  return ExplainGame(at, costs, most);
}

ActionSet Listed(const Configuration& at, const Explanation& explanation) {
  ActionSet listed;
  for (const Decision& decision : explanation.optimal) {
    listed.insert(ActionsOf(at, decision));
  }
  for (const Refutation& refutation : explanation.refutations) {
    listed.insert(ActionsOf(at, refutation.decision));
  }
  return listed;
}

// The decisions that move a robot and keep the class's cost; in a lost class,
// that is all of them.
ActionSet Expected(const reference::Game& game,
                   const reference::PaperArena& arena,
                   const reference::Gaps& gaps) {
  constexpr int64_t kLost = INT32_MAX;
  const int64_t cost = arena.Cost(reference::Rep(gaps)).value_or(kLost);
  ActionSet expected;
  for (const Actions& actions : reference::AllDecisions(gaps)) {
    int64_t worst = 0;
    for (const auto& [rep, weight] : Successors(game, gaps, actions)) {
      worst = std::max(worst, weight + arena.Cost(rep).value_or(kLost));
    }
    if (std::min(worst, kLost) == cost) expected.insert(actions);
  }
  return expected;
}

bool IsAllowed(const Problem& problem, const Configuration& at,
               const Refutation& refutation) {
  bool allowed = false;
  ForEachOutcome(at, refutation.decision, problem.model.scheduler,
                 [&](const Outcome& outcome) {
                   allowed = std::ranges::equal(
                       outcome.splits, refutation.answer, [](Split a, Split b) {
                         return a.forward == b.forward &&
                                a.backward == b.backward;
                       });
                   return !allowed;
                 });
  return allowed;
}

TEST(Explain, ListsExactlyTheDecisionsOfTheReferenceArena) {
  int lost_without_symmetry = 0;
  for (const Problem& problem : SmallGames()) {
    const reference::Game game = ReferenceGame(problem);
    const reference::PaperArena arena(game);
    const LocalSearch strategy(problem);
    for (const Fleet& fleet : MemberOfEachClass(problem.ring)) {
      const Configuration& at = fleet.configuration();
      SCOPED_TRACE(problem.Key() + testing::PrintToString(at.Positions()));
      const Explanation result = ExplainWith(problem, strategy, at).value();
      ASSERT_TRUE(result.complete);
      ASSERT_EQ(result.choice.cost, arena.Cost(reference::Rep(at.Gaps())));
      ASSERT_EQ(Listed(at, result), Expected(game, arena, at.Gaps()));
      ASSERT_EQ(result.optimal.empty(), !result.choice.cost);
      for (const Refutation& refutation : result.refutations) {
        ASSERT_TRUE(IsAllowed(problem, at, refutation));
        ASSERT_FALSE(
            arena.Cost(reference::Rep(Apply(at, refutation.answer).Gaps())));
      }
      if (!result.choice.cost &&
          !LostBySymmetry(ConfigClass::Of(at).symmetry())) {
        ++lost_without_symmetry;
      }
    }
  }
  EXPECT_GT(lost_without_symmetry, 10);
}

// The paper gives three for each (a, b, c) with 0 <= a < b < c: the two outer
// robots close in, alone or together.
TEST(Explain, ThreeRigidRobotsHaveThePapersThreeOptimalDecisions) {
  constexpr Move kStay = Move::kStay;
  constexpr Move kOn = Move::kForward;
  constexpr Move kBack = Move::kBackward;
  for (const Scheduler scheduler : {Scheduler::kFsync, Scheduler::kSsync}) {
    for (int nodes = 6; nodes <= 60; ++nodes) {
      const Problem problem{{3, nodes}, scheduler};
      const LocalSearch strategy(problem);
      ForEachClass(problem.ring, [&](const ConfigClass& of) {
        if (of.symmetry() != Symmetry::kRigid || of.rep().tower_count() < 3) {
          return true;
        }
        EXPECT_THAT(ExplainWith(problem, strategy, of.rep())->optimal,
                    testing::UnorderedElementsAre(Decision{kOn, kStay, kStay},
                                                  Decision{kStay, kStay, kBack},
                                                  Decision{kOn, kStay, kBack}))
            << problem.Key() << testing::PrintToString(of.rep().Gaps());
        return !HasFailure();
      });
    }
  }
}

TEST(Explain, ALimitNeverAddsADecisionAndNeverHidesOneSilently) {
  for (const Problem& problem :
       {Problem{{4, 9}}, Problem{{4, 9}, Scheduler::kSsync},
        Problem{{4, 8}, {Scheduler::kFsync}, Objective::kRounds}}) {
    const LocalSearch strategy(problem);
    const LocalSearch weak(problem, /*work_limit=*/40);
    int cut_by_search = 0;
    for (const Fleet& fleet : MemberOfEachClass(problem.ring)) {
      const Configuration& at = fleet.configuration();
      const ActionSet all = Listed(at, *ExplainWith(problem, strategy, at));
      const auto check = [&](const Explanation& cut) {
        const ActionSet some = Listed(at, cut);
        EXPECT_TRUE(std::ranges::includes(all, some));
        EXPECT_TRUE(!cut.complete || some == all);
      };
      for (const size_t most : {1, 2, 3, 7}) {
        const Explanation cut = *ExplainWith(problem, strategy, at, most);
        check(cut);
        EXPECT_EQ(cut.complete, all.size() <= most);
      }
      for (int work = 0; work < 600; work += 13) {
        check(*ExplainWith(problem, strategy, at, 10'000, work));
      }
      if (const auto cut = ExplainWith(problem, weak, at); cut.ok()) {
        check(*cut);
        cut_by_search += cut->complete ? 0 : 1;
      }
    }
    EXPECT_TRUE(problem.ring.nodes == 8 || cut_by_search > 0) << problem.Key();
  }
}

TEST(Explain, StopsWhenTheCallerHasGone) {
  const Problem problem{{3, 10}};
  EXPECT_THAT(ExplainWith(problem, LocalSearch(problem), WithGaps({1, 2, 4}),
                          100, 1000, [] { return true; }),
              FailsWith(absl::StatusCode::kCancelled, "cancelled"));
}

}  // namespace
}  // namespace ringsynth::explain

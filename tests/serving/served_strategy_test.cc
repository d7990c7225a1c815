#include "server/serving/served_strategy.h"

#include "tests/serving/waiting.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

class ServedStrategyTest : public testing::Test {
 protected:
  absl::StatusOr<Choice> Ask(const std::vector<int>& gaps, bool may_solve) {
    const Configuration configuration = WithGaps(gaps);
    return ServedStrategy(sources, {configuration.ring()}, may_solve, stop)
        .In(configuration);
  }

  SolutionCache cache{{.max_solves = 1}};
  Gate searches{"searches", "", 1};
  Gate waiters{"waiters", "", 1};
  const ServedStrategy::Sources sources{cache, searches, waiters, 10'000};
  const StopCheck stop = NeverStop;
};

TEST_F(ServedStrategyTest, OnlyAHardClassStartsASolve) {
  EXPECT_EQ(Ask({0, 0, 1, 4}, true)->cost, 5);
  EXPECT_EQ(Ask({0, 1, 1}, true)->cost, 3);
  EXPECT_TRUE(cache.List().empty());
  EXPECT_EQ(Ask({0, 0, 0, 5}, true)->cost, 14);
  EXPECT_EQ(cache.List().size(), 1);
}

TEST_F(ServedStrategyTest, DoesNotWaitBehindAnotherSolve) {
  ASSERT_TRUE(cache.Start(kAlsoSlow).ok());
  EXPECT_EQ(Ask({0, 0, 0, 5}, true)->cost, 14);
  EXPECT_EQ(cache.counts().solves_done, 0);
}

TEST_F(ServedStrategyTest, DoesNotWaitForALongSolveIfASearchAnswers) {
  const Configuration towers({200, 6}, {{1, 100}, {5, 100}});
  const Problem problem{towers.ring(), Scheduler::kSsync};
  const ServedStrategy::Sources usual{cache, searches, waiters};
  const ServedStrategy strategy(usual, problem, /*may_solve=*/true, stop);
  EXPECT_EQ(strategy.In(towers).value(),
            LocalSearch(problem).In(towers).value());
  EXPECT_EQ(cache.List().size(), 1);
  EXPECT_EQ(cache.counts().solves_done, 0);
}

TEST_F(ServedStrategyTest, WithoutTheRoleItSearchesOrSaysWhatIsMissing) {
  EXPECT_EQ(Ask({0, 0, 0, 5}, false)->cost, 14);
  EXPECT_THAT(Ask({0, 0, 0, 997}, false),
              FailsWith(absl::StatusCode::kPermissionDenied, "the role solve"));
  EXPECT_TRUE(cache.List().empty());
  const Choice solved = Ask({0, 0, 0, 997}, true).value();
  EXPECT_EQ(Ask({0, 0, 0, 997}, false).value(), solved);
}

}  // namespace
}  // namespace ringsynth

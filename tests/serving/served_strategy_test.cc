#include "server/serving/served_strategy.h"

#include "tests/serving/waiting.h"
#include "tests/store/solutions.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

class ServedStrategyTest : public testing::Test {
 protected:
  absl::StatusOr<Choice> Ask(const std::vector<int>& gaps, bool may_solve) {
    const Configuration configuration = WithGaps(gaps);
    return Open(sources, {{configuration.ring()}}, {may_solve})
        ->classes()
        ->In(configuration);
  }

  static absl::StatusOr<ServedStrategy> Open(const Sources& from,
                                             const Question& question,
                                             const Asker& asker = {}) {
    return ServedStrategy::ForQueries(from, question, Resolve(question).value(),
                                      asker);
  }

  SolutionCache cache{{.max_solves = 1}};
  Gate searches{"searches", "", 1};
  Gate waiters{"waiters", "", 1};
  AlgorithmStore algorithms{"", 0};
  const Sources sources{cache, algorithms, searches, waiters, 10'000};
};

TEST_F(ServedStrategyTest, OnlyAHardClassStartsASolve) {
  EXPECT_EQ(Ask({0, 0, 1, 4}, true)->cost, 5);
  EXPECT_EQ(Ask({0, 1, 1}, true)->cost, 3);
  EXPECT_TRUE(cache.List().empty());
  EXPECT_EQ(Ask({0, 0, 0, 5}, true)->cost, 14);
  EXPECT_EQ(cache.List().size(), 1);
}

TEST_F(ServedStrategyTest, DoesNotWaitBehindAnotherSolve) {
  ASSERT_TRUE(cache.Start({KeyOf(kAlsoSlow)}).ok());
  EXPECT_EQ(Ask({0, 0, 0, 5}, true)->cost, 14);
  EXPECT_EQ(cache.counts().solves_done, 0);
}

TEST_F(ServedStrategyTest, DoesNotWaitForALongSolveIfASearchAnswers) {
  const Configuration towers({200, 6}, {{1, 100}, {5, 100}});
  const Problem problem{towers.ring(), Scheduler::kSsync};
  const Sources usual{cache, algorithms, searches, waiters};
  EXPECT_EQ(Open(usual, {problem})->classes()->In(towers).value(),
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

// The default limits cut the search on this ring sooner than on any other.
const Problem kCut{{16, 7}, Scheduler::kAsync};

TEST_F(ServedStrategyTest, ACutSearchGivesWayForGoodWhateverTheLimits) {
  const ScratchDir folder;
  SolutionStore store(folder.path(), 1 << 20);
  const auto id_and_solves = [&](int64_t memory_bytes) {
    SolutionCache::Options options{.store = &store};
    options.synthesis.memory_bytes = memory_bytes;
    SolutionCache own(options);
    const std::string id =
        Open({own, algorithms, searches, waiters}, {kCut}).value().id();
    return std::pair(id,
                     own.counts().solves_done + own.counts().solves_stopped);
  };
  const int64_t usual = search::async::DefaultLimits().memory_bytes;
  const char* const id = "k16-n7-async-moves-table-free-f1";
  EXPECT_THAT(id_and_solves(usual + 1), testing::Pair(id, 1));
  EXPECT_THAT(id_and_solves(usual), testing::Pair(id, 0));
  EXPECT_TRUE(store.Remove(KeyOf(kCut)).value());
  EXPECT_FALSE(store.WasCut(KeyOf(kCut)));
}

TEST_F(ServedStrategyTest, LowerLimitsDoNotChangeTheEngine) {
  SolutionCache::Options options;
  options.synthesis.work = 50'000;
  SolutionCache hurried(options);
  const Sources within{hurried, algorithms, searches, waiters};
  const auto served = Open(within, {{{4, 9}, Scheduler::kAsync}});
  EXPECT_EQ(served.value().key().engine, Engine::kAsync);
  EXPECT_NE(served->shortfall().limit, "");
}

TEST_F(ServedStrategyTest, ADeadlineSaysThatTheSolveGoesOn) {
  const Question slow{{{4, 101}, Scheduler::kAsync}};
  const auto served = Open(sources, slow, {.until = absl::Now()});
  EXPECT_THAT(served, FailsWith(absl::StatusCode::kDeadlineExceeded,
                                "--method table-free"));
  EXPECT_EQ(ReasonOf(served.status()), Reason::kSolving);
  EXPECT_TRUE(cache.IsSolving(KeyOf(slow.problem)));
}

}  // namespace
}  // namespace ringsynth

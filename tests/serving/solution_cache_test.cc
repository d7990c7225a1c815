#include "server/serving/solution_cache.h"

#include <future>

#include "server/engines/exact/solver.h"
#include "spdlog/spdlog.h"
#include "tests/serving/waiting.h"
#include "tests/store/solutions.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

using absl::StatusCode;

// A call that waits for an arena until it is told to leave.
class Waiter {
 public:
  Waiter(SolutionCache& cache, const Problem& problem)
      : result_(std::async(std::launch::async, [this, &cache, problem] {
          return cache.Get({KeyOf(problem)},
                           [this] { return waiting_ = true, leave_.load(); });
        })) {
    WaitUntil([this] { return waiting_.load(); });
  }

  absl::StatusOr<SolutionPtr> Result() { return result_.get(); }
  absl::StatusOr<SolutionPtr> Leave() { return leave_ = true, Result(); }

 private:
  std::atomic<bool> waiting_ = false;
  std::atomic<bool> leave_ = false;
  std::future<absl::StatusOr<SolutionPtr>> result_;
};

TEST(SolutionCache, WaitersShareOneSolveWhichStopsWithTheLast) {
  SolutionCache cache({});
  Waiter first(cache, kSlow);
  Waiter second(cache, kSlow);
  EXPECT_EQ(cache.counts().solving, 1);
  EXPECT_EQ(cache.List().at(0).waiters, 2);
  EXPECT_THAT(first.Leave(), FailsWith(StatusCode::kCancelled, ""));
  EXPECT_EQ(cache.List().at(0).state, SolutionCache::State::kSolving);
  EXPECT_THAT(second.Leave(), FailsWith(StatusCode::kCancelled, ""));
  WaitUntil([&] { return cache.counts().solving == 0; });
  EXPECT_EQ(cache.counts().solves_done, 0);
  EXPECT_EQ(cache.counts().used_bytes, 0);
}

TEST(SolutionCache, AStartedSolveOutlivesItsWaitersButNotAnEviction) {
  SolutionCache cache({});
  ASSERT_TRUE(cache.Start({KeyOf(kSlow)}).value());
  EXPECT_FALSE(Waiter(cache, kSlow).Leave().ok());
  EXPECT_EQ(cache.List().at(0).state, SolutionCache::State::kSolving);
  Waiter waiter(cache, kSlow);
  EXPECT_TRUE(cache.Evict(KeyOf(kSlow)).value());
  EXPECT_THAT(waiter.Result(), FailsWith(StatusCode::kAborted, "evicted"));
  EXPECT_TRUE(cache.List().empty());
}

TEST(SolutionCache, SolvesQueueAndThenAreRefused) {
  SolutionCache cache({.max_solves = 1, .max_queued = 1});
  Waiter running(cache, kSlow);
  Waiter queued(cache, {{4, 9}});
  EXPECT_EQ(cache.List().at(0).state, SolutionCache::State::kQueued);
  EXPECT_THAT(cache.Get({KeyOf({{4, 11}})}, NeverStop),
              FailsWith(StatusCode::kResourceExhausted, "--max-solves"));
  EXPECT_FALSE(running.Leave().ok());
  EXPECT_EQ(AsSolvedGame(queued.Result().value()).totals().worst_cost, 16);
  EXPECT_TRUE(cache.Get({KeyOf({{4, 11}})}, NeverStop).ok());
}

TEST(SolutionCache, SolvesThatDoNotFitTogetherTakeTurns) {
  SolutionCache cache(
      {.limits = {.memory_bytes = Admit(kSlow, {}).value() + 1000}});
  Waiter running(cache, kSlow);
  Waiter queued(cache, {{4, 9}});
  EXPECT_EQ(cache.counts().queued, 1);
  EXPECT_FALSE(running.Leave().ok());
  EXPECT_TRUE(queued.Result().ok());
}

TEST(SolutionCache, StoppingFailsWaitersButKeepsAnswering) {
  SolutionCache cache({});
  ASSERT_TRUE(cache.Get({KeyOf({{4, 9}})}, NeverStop).ok());
  Waiter waiter(cache, kSlow);
  cache.StopSolving();
  EXPECT_THAT(waiter.Result(), FailsWith(StatusCode::kUnavailable, "stopping"));
  EXPECT_TRUE(cache.Get({KeyOf({{4, 9}})}, NeverStop).ok());
}

TEST(SolutionCache, PinnedArenasStay) {
  SolutionCache cache({});
  ASSERT_TRUE(cache.Pin(KeyOf({{4, 9}}), NeverStop).ok());
  EXPECT_THAT(cache.Evict(KeyOf({{4, 9}})),
              FailsWith(StatusCode::kFailedPrecondition, "pinned"));
}

TEST(ResidentSolutions, EvictsTheLeastRecentlyUsedThatNobodyHolds) {
  constexpr int64_t kBudget =
      (sizeof(SolvedGame) + 512) * 9 / 2;  // Four of these.
  ResidentSolutions resident(kBudget);
  const auto add = [&](int nodes) {
    return resident.Add(
        std::make_shared<SolvedGame>(Solve({{1, nodes}}).value()));
  };
  add(3);
  resident.Use(KeyOf({{1, 3}}))->pinned = true;
  SolutionPtr held = add(4);
  add(5);
  add(6);
  resident.Use(KeyOf({{1, 5}}));
  add(7);
  for (const int nodes : {3, 4, 5, 6, 7}) {
    EXPECT_EQ(resident.entries().contains(KeyOf({{1, nodes}})), nodes != 6)
        << nodes;
  }
  EXPECT_FALSE(resident.Reserve(kBudget));
  EXPECT_EQ(resident.entries().size(), 4);

  const int64_t used = resident.used_bytes();
  resident.Erase(KeyOf({{1, 4}}));
  EXPECT_EQ(resident.used_bytes(), used);
  held.reset();
  EXPECT_EQ(resident.used_bytes(), used / 4 * 3);
}

// Seeded sequences of solve, cancel, evict and restart, from several threads.
TEST(SolutionCache, AlwaysGivesWhatAFreshSolveWould) {
  spdlog::set_level(spdlog::level::warn);
  std::vector<SolvedGame> truth;
  for (int nodes = 9; nodes < 21; ++nodes)
    truth.push_back(Solve({{4, nodes}}).value());
  const ScratchDir folder;
  const auto act = [&](SolutionCache& cache, uint64_t seed) {
    std::mt19937_64 random(seed);
    for (int step = 0; step < 60; ++step) {
      const SolvedGame& expected = truth[random() % truth.size()];
      const uint64_t action = random() % 4;
      if (action == 0) {
        EXPECT_TRUE(cache.Evict(KeyOf(expected.problem())).ok());
      }
      if (action == 1) {
        EXPECT_TRUE(cache.Start({KeyOf(expected.problem())}).ok());
      }
      const auto got =
          cache.Get({KeyOf(expected.problem())}, [&] { return action == 2; });
      if (absl::IsAborted(got.status()) || (action == 2 && !got.ok())) continue;
      ASSERT_TRUE(got.ok()) << "seed " << seed << ": " << got.status();
      EXPECT_EQ(AsSolvedGame(*got).totals(), expected.totals());
      EXPECT_TRUE(AsSolvedGame(*got).table() == expected.table());
    }
  };
  for (uint64_t restart = 0; restart < 3; ++restart) {
    SolutionStore store(folder.path(), 2000);
    SolutionCache cache(
        {.limits = {.memory_bytes = 1'200'000, .threads = 2}, .store = &store});
    std::vector<std::jthread> callers;
    callers.reserve(4);
    for (int i = 0; i < 4; ++i)
      callers.emplace_back(act, std::ref(cache), 4 * restart + i);
    callers.clear();
    EXPECT_EQ(store.counts().damaged_files, 0);
  }
}

}  // namespace
}  // namespace ringsynth

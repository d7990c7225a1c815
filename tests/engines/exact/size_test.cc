#include "server/engines/exact/size.h"

#include "server/engines/exact/census.h"
#include "server/engines/exact/solved_game.h"
#include "tests/engines/exact/sweep.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

auto IsOverLimit(const char* text) {
  return FailsWith(absl::StatusCode::kResourceExhausted, text);
}

TEST(Size, CountsClasses) {
  EXPECT_EQ(CountClasses({3, 100}), 884);
  EXPECT_EQ(CountClasses({6, 100}), 8'058'544);
  EXPECT_EQ(CountClasses({8, 64}), 83'148'033);
  EXPECT_EQ(CountClasses({1, kMaxNodes}), 1);
  EXPECT_EQ(CountClasses({2, kMaxNodes}), 500'000'001);
  EXPECT_EQ(CountClasses({3, kMaxNodes}), 83'333'333'833'333'334);
  EXPECT_EQ(CountClasses({kMaxRobots, kMaxNodes}), std::nullopt);
}

TEST(Size, RefusalsNameTheClassCountAndTheLimit) {
  EXPECT_THAT(Admit({{8, 64}}, {.memory_bytes = 1 << 20}),
              testing::AllOf(IsOverLimit("83,148,033 classes"),
                             IsOverLimit("the memory budget is 1 MiB")));
  EXPECT_THAT(Admit({{8, 64}}, {.states = 1000}),
              IsOverLimit("the limit is 1,000 classes"));
  EXPECT_THAT(Admit({{kMaxRobots, kMaxNodes}}, {}),
              IsOverLimit("about 1.2e6423 classes"));
  EXPECT_TRUE(Admit({{8, 64}}, {}).ok());
}

TEST(Size, AdmitsWhatFitsEasily) {
  const Limits small{.memory_bytes = 64 << 20,
                     .states = DefaultGameLimits().states};
  for (const Ring ring :
       {Ring{200, 4}, {1000, 4}, {200, 6}, {60, 8}, {30, 12}, {20, 20}}) {
    for (const Problem& problem : GamesOn(ring)) {
      EXPECT_TRUE(Admit(problem, small).ok()) << problem.Key();
    }
  }
  EXPECT_TRUE(Admit({{2, kMaxNodes}}, small).ok());
  EXPECT_THAT(Admit({{2, kMaxNodes - 1}}, small), IsOverLimit("may need"));
  EXPECT_THAT(Admit({{2, kMaxNodes}, Scheduler::kSsync}, small),
              IsOverLimit("may need"));
}

// The end-to-end tests hold the estimate against a real server's peak.
TEST(Size, TheEstimateHasRoomForEveryOpenClass) {
  for (int robots = 1; robots <= 12; ++robots) {
    for (const Problem& problem : GamesUpTo(robots, 22 - robots)) {
      const int64_t open = std::ssize(Census::Take(problem, {}).value().open);
      EXPECT_GE(Admit(problem, {.threads = 0}).value(),
                open * (2 * sizeof(OpenClass) + sizeof(SolvedGame::Row)))
          << problem.Key();
    }
  }
}

}  // namespace
}  // namespace ringsynth

#include "server/gathering/size.h"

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

}  // namespace
}  // namespace ringsynth

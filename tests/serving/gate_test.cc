#include "server/serving/gate.h"

#include <atomic>
#include <future>

#include "tests/serving/waiting.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

TEST(Gate, QueuesAndThenRefusesByName) {
  Gate gate("jobs", "--max-jobs", 1, 1);
  Gate::Pass first = gate.Enter().value();
  std::atomic<bool> queued = false;
  auto second = std::async(std::launch::async, [&] {
    return gate.Enter([&] { return queued = true, false; }).ok();
  });
  WaitUntil([&] { return queued.load(); });
  EXPECT_THAT(gate.Enter(), FailsWith(absl::StatusCode::kResourceExhausted,
                                      "1 jobs (--max-jobs) with 1 waiting"));
  first.reset();
  EXPECT_TRUE(second.get());
  EXPECT_EQ(gate.inside(), 0);
}

TEST(Gate, ACancelledWaiterGivesUpItsPlace) {
  Gate gate("jobs", "--max-jobs", 1, 1);
  const Gate::Pass first = gate.Enter().value();
  for (int i = 0; i < 2; ++i) {
    EXPECT_TRUE(absl::IsCancelled(gate.Enter([] { return true; }).status()));
  }
}

}  // namespace
}  // namespace ringsynth

#include "tests/engines/async/helpers.h"

namespace ringsynth::search::async {
namespace {

Problem FourRobots(int nodes) {
  return Minimized({{4, nodes}, Scheduler::kAsync});
}

TEST(LeastCost, FourRobotsCostAtMostHalfAsMuchAgainAsUnderSsync) {
  for (int nodes = 11; nodes <= 15; nodes += 2) {
    SCOPED_TRACE(nodes);
    const Plan plan = *Synthesize(FourRobots(nodes));
    const int64_t ssync = 2 * nodes - 4;
    EXPECT_TRUE(plan.complete() && plan.contents().largest);
    EXPECT_GE(plan.contents().worst_at_least, ssync);
    EXPECT_LE(plan.totals().worst.value_or(INT64_MAX), 3 * ssync / 2);
  }
}

TEST(LeastCost, DecidesEveryClassAsTheDefaultDoes) {
  for (const Ring ring : {Ring{4, 7}, Ring{4, 9}, Ring{4, 10}, Ring{6, 5}}) {
    const Problem problem{ring, Scheduler::kAsync};
    const Plan usual = *Synthesize(problem);
    const Plan cheapest = *Synthesize(Minimized(problem));
    EXPECT_TRUE(std::ranges::equal(usual.contents().rows,
                                   cheapest.contents().rows, {},
                                   &Plan::Row::outlook, &Plan::Row::outlook));
    EXPECT_LE(cheapest.totals().worst, usual.totals().worst);
  }
}

TEST(LeastCost, ALimitIsSaidAndLeavesBothBoundsTrue) {
  const Plan whole = *Synthesize(FourRobots(13));
  int cut_with_all_served = 0;
  for (int64_t work = 200'000;; work += work / 4) {
    const Plan plan = *Synthesize(FourRobots(13), Within(&Limits::work, work));
    if (plan.complete()) {
      EXPECT_EQ(plan.contents(), whole.contents());
      break;
    }
    EXPECT_THAT(plan.contents().cut_by, testing::HasSubstr("--synthesis-work"));
    EXPECT_LE(plan.contents().worst_at_least, whole.contents().worst_at_least);
    cut_with_all_served +=
        plan.totals().starts == whole.totals().starts ? 1 : 0;
  }
  EXPECT_GT(cut_with_all_served, 0);
}

TEST(LeastCost, AStopWhileMinimizingGivesNoResult) {
  bool minimizing = false;
  const SolveOptions options{
      .stop = [&] { return minimizing; },
      .report =
          [&](const Progress& progress) {
            minimizing |= absl::string_view(progress.phase) == "least cost";
          }};
  EXPECT_THAT(Synthesize(FourRobots(13), DefaultLimits(), options),
              FailsWith(absl::StatusCode::kCancelled, "stopped"));
}

}  // namespace
}  // namespace ringsynth::search::async

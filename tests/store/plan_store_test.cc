#include <fstream>

#include "server/engines/async/plan_file.h"
#include "server/engines/async/synthesis.h"
#include "server/engines/solution_file.h"
#include "server/serving/solution_cache.h"
#include "tests/store/solutions.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

using search::async::Plan;

constexpr char kPlanFixture[] =
    "k4-n7-async-moves-from312375d251ae53b6-a1.arena";

Problem AsyncFrom(const std::vector<Configuration>& starts) {
  return {starts[0].ring(),
          {Scheduler::kAsync},
          Objective::kMoves,
          StartSet(starts)};
}

std::string PlanFixture() {
  return ReadWhole(SourcePath("tests/data") / kPlanFixture);
}

// The fixture stands for what users have stored. Never regenerate it.
TEST(PlanStore, TheFixtureOfVersionOneOpensWhole) {
  const ScratchDir folder;
  std::ofstream(folder.path() / kPlanFixture, std::ios::binary)
      << PlanFixture();
  SolutionStore store(folder.path(), 1 << 20);
  const Problem problem =
      AsyncFrom({WithGaps({0, 1, 1, 1}), WithGaps({-1, 0, 1, 3})});
  ASSERT_EQ(store.List().size(), 1);
  EXPECT_EQ(store.List()[0].key.problem, problem);
  const SolutionPtr stored = store.Load(KeyOf(problem));
  ASSERT_NE(stored, nullptr);
  EXPECT_EQ(stored->id(),
            "k4-n7-async-moves-from312375d251ae53b6-t56a0b9474eca3a3b");
  EXPECT_EQ(stored->classes()->In(WithGaps({0, 1, 1, 1}))->cost, 8);
  EXPECT_EQ(stored->Encode(), PlanFixture());
}

TEST(PlanStore, KeepsConflictsAndTheirOrder) {
  const Problem problem{{4, 7}, Scheduler::kAsync};
  Plan::Contents contents = search::async::Synthesize(problem)->contents();
  contents.conflicts = {{7, 2, 19}, {9, 1}};
  const Plan plan = DecodePlan(EncodePlan(Plan(problem, contents))).value();
  EXPECT_EQ(plan.problem(), problem);
  EXPECT_EQ(plan.contents(), contents);
}

TEST(PlanStore, KeepsAMinimizedPlanApartWithItsBound) {
  const ScratchDir folder;
  SolutionStore store(folder.path(), 1 << 20);
  // A bound, a bound of 0, and none as there is no algorithm.
  for (const Configuration& start :
       {WithGaps({0, 1, 1, 1}), WithGaps({-1, -1, -1, 6}),
        WithGaps({0, 0, 0, 3})}) {
    Problem problem = AsyncFrom({start});
    for (const bool minimize : {false, true}) {
      problem.minimize = minimize;
      const Plan plan = *search::async::Synthesize(problem);
      EXPECT_EQ(EncodePlan(plan)[8], minimize ? 2 : 1);
      EXPECT_EQ(plan.contents().worst_at_least.has_value(),
                minimize && !plan.impossible());
      EXPECT_EQ(store.Load(KeyOf(problem)), nullptr);
      store.Save(plan);
      const SolutionPtr stored = store.Load(KeyOf(problem));
      ASSERT_NE(stored, nullptr);
      EXPECT_EQ(dynamic_cast<const Plan&>(*stored).contents(), plan.contents());
    }
  }
  EXPECT_EQ(store.List().size(), 6);
}

TEST(PlanStore, NoFlippedBitOrCutIsAccepted) {
  const std::string fixture = PlanFixture();
  for (size_t bit = 0; bit < 8 * fixture.size(); ++bit) {
    std::string bytes = fixture;
    bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ (1 << bit % 8));
    ASSERT_FALSE(Decode(bytes, nullptr).ok()) << bit;
  }
  for (size_t size = 0; size < fixture.size(); ++size) {
    ASSERT_TRUE(
        absl::IsDataLoss(Decode(fixture.substr(0, size), nullptr).status()));
  }
  EXPECT_FALSE(Decode(fixture + "x", nullptr).ok());
  std::string newer = fixture;
  newer[8] = 3;
  EXPECT_THAT(Decode(newer, nullptr),
              FailsWith(absl::StatusCode::kFailedPrecondition, "newer"));
}

TEST(PlanStore, APlanThatALimitCutShortIsNeverStored) {
  const ScratchDir folder;
  SolutionStore store(folder.path(), 1 << 20);
  const Problem problem{{4, 9}, Scheduler::kAsync};
  SolutionCache::Options options{.store = &store};
  options.synthesis.work = 50'000;
  SolutionCache hurried(options);
  EXPECT_FALSE(hurried.Get({KeyOf(problem)}, NeverStop).value()->complete());
  EXPECT_TRUE(store.List().empty());
  SolutionCache patient({.store = &store});
  EXPECT_TRUE(patient.Get({KeyOf(problem)}, NeverStop).value()->complete());
  EXPECT_EQ(store.List().size(), 1);
}

}  // namespace
}  // namespace ringsynth

#include <filesystem>
#include <sstream>

#include "common/model/tuple.h"
#include "server/engines/async/plan_file.h"
#include "server/engines/exact/class_walk.h"
#include "tests/engines/async/helpers.h"

namespace ringsynth::search::async {
namespace {

using absl::StatusCode;

Problem Most(Ring ring) { return {ring, Scheduler::kAsync}; }

Problem Every(Ring ring, StartSet::Kind kind = StartSet::Kind::kGatherable) {
  return {ring, {Scheduler::kAsync}, Objective::kMoves, StartSet(kind)};
}

std::vector<std::vector<int>> With(const Plan& plan, Outlook outlook) {
  std::vector<std::vector<int>> names;
  ForEachClass(plan.problem().ring, [&](const ConfigClass& of) {
    const Choice choice = *plan.InClass(of);
    if (choice.outlook == outlook && choice.least_cost) {
      names.push_back(of.rep().Gaps());
    }
    return true;
  });
  return names;
}

TEST(Synthesis, GivesTheExpectedVerdicts) {
  std::istringstream lines(ReadWhole(SourcePath("tests/data/async.tsv")));
  std::string starts;
  std::getline(lines, starts);
  int rows = 0;
  Ring ring{};
  for (std::string gatherable;
       lines >> ring.robots >> ring.nodes >> starts >> gatherable; ++rows) {
    const Problem problem =
        starts == "all" ? Every(ring) : From({WithGaps(*ParseTuple(starts))});
    const Plan plan = *Synthesize(problem);
    EXPECT_TRUE(plan.complete());
    EXPECT_EQ(plan.impossible(), gatherable == "no") << problem.Key();
    EXPECT_EQ(Refute(problem).ok(), gatherable == "no") << problem.Key();
  }
  EXPECT_EQ(rows, 14);
}

TEST(Synthesis, StatesTheCostsThatTheVerifierFinds) {
  for (const Ring ring : {Ring{3, 9}, Ring{4, 9}, Ring{4, 11}, Ring{6, 5}}) {
    const Plan plan = *Synthesize(Most(ring));
    rules::ViewTable table(ring);
    ForEachClass(ring, [&](const ConfigClass& of) {
      SetMoves(of.rep(), plan.InClass(of)->decision, table);
      return true;
    });
    ForEachClass(ring, [&](const ConfigClass& of) {
      const Choice choice = *plan.InClass(of);
      const check::Report report = VerifyFrom(table, {of.rep()});
      EXPECT_EQ(choice.served(), !report.counterexample);
      EXPECT_EQ(choice.cost.value_or(-1),
                report.costs ? report.costs->worst.moves.value_or(-1) : -1);
      return true;
    });
    EXPECT_TRUE(plan.totals().worst.has_value());
  }
}

TEST(Synthesis, IsOptimalForThreeRobots) {
  for (int nodes = 3; nodes <= 30; ++nodes) {
    const Plan plan = *Synthesize(Every({3, nodes}));
    EXPECT_GT(plan.totals().starts, 0);
    EXPECT_EQ(plan.totals().optimal, plan.totals().starts) << nodes;
  }
}

TEST(Synthesis, MovesInAClassThatIsNoStartOnlyIfRobotsMeetIt) {
  const Configuration start = WithGaps({-1, -1, 2, 5});
  const Plan plan = *Synthesize(From({start}));
  EXPECT_EQ(plan.totals().starts, 1);
  EXPECT_EQ(plan.In(WithGaps({-1, -1, 1, 6}))->cost, 2);
  const Choice elsewhere = *plan.In(WithGaps({0, 1, 2, 2}));
  EXPECT_EQ(elsewhere.outlook, Outlook::kNotAsked);
  EXPECT_THAT(elsewhere.decision, testing::Each(Move::kStay));
}

TEST(Synthesis, TheStartSetIsPartOfTheIdHoweverItIsWritten) {
  const Configuration a = WithGaps({0, 1, 1, 1});
  const Configuration b = WithGaps({-1, 0, 1, 3});
  const std::string id = Synthesize(From({a, b}))->id();
  EXPECT_EQ(Synthesize(From({WithGaps({3, 1, 0, -1}), a, a}))->id(), id);
  EXPECT_NE(Synthesize(From({a}))->id(), id);
}

TEST(Synthesis, TheIdChangesWithAnyMove) {
  const Plan plan = *Synthesize(Most({4, 7}));
  for (size_t row = 0; row < plan.contents().rows.size(); ++row) {
    Plan::Contents other = plan.contents();
    other.rows[row].moves ^= 1;
    EXPECT_NE(Plan(plan.problem(), other).id(), plan.id());
  }
}

TEST(Plan, AnUnboundedStartLeavesNoWorstCost) {
  const Plan bounded = *Synthesize(Most({3, 7}));
  Plan::Contents contents = bounded.contents();
  contents.rows[3].cost = Plan::Row::kNoCost;
  const Plan plan(bounded.problem(), contents);
  EXPECT_EQ(plan.totals().worst, std::nullopt);
  EXPECT_EQ(plan.totals().total, std::nullopt);
  EXPECT_EQ(plan.totals().worst_row, 3);
  EXPECT_EQ(plan.totals().optimal, plan.totals().starts - 1);
  const Choice choice = *plan.In(plan.Rep(3));
  EXPECT_TRUE(choice.served() && !choice.cost && !choice.optimal());
}

// A fleet that pinned a released id must get it from an empty cache too.
TEST(Synthesis, FindsTheVeryPlansThatTheReleaseStored) {
  int plans = 0;
  for (const auto& file : std::filesystem::directory_iterator(
           SourcePath("tests/data/released/0.1.0/cache"))) {
    const std::string bytes = ReadWhole(file.path());
    if (!IsPlanFile(bytes)) continue;
    ++plans;
    EXPECT_TRUE(EncodePlan(*Synthesize(*ProblemInPlan(bytes))) == bytes)
        << file.path();
  }
  EXPECT_EQ(plans, 10);
}

TEST(Synthesis, ALimitLeavesStartsUndecidedAndNeverWrong) {
  const Plan whole = *Synthesize(Most({4, 9}));
  int cut = 0;
  for (int64_t work = 50'000; work < 50'000'000; work += work / 2) {
    const Plan plan = *Synthesize(Most({4, 9}), Within(&Limits::work, work));
    if (plan.complete()) {
      EXPECT_EQ(plan.contents(), whole.contents());
      break;
    }
    ++cut;
    EXPECT_THAT(plan.contents().cut_by, testing::HasSubstr("--synthesis-work"));
    EXPECT_FALSE(With(plan, Outlook::kUndecided).empty());
    EXPECT_THAT(With(plan, Outlook::kImpossible),
                testing::IsSubsetOf(With(whole, Outlook::kImpossible)));
  }
  EXPECT_GT(cut, 3);
  EXPECT_THAT(Synthesize(Every({4, 9}), Within(&Limits::work, 20'000)),
              FailsWith(StatusCode::kResourceExhausted, "--synthesis-work"));
  EXPECT_THAT(
      Synthesize(Every({4, 15}), Within(&Limits::memory_bytes, 1 << 20)),
      FailsWith(StatusCode::kResourceExhausted, "--synthesis-memory"));
}

// The first approach fills its share of memory on this ring.
TEST(Synthesis, HandsOverToTheSecondApproachOnlyAfterTheFirstHadItsShare) {
  int approaches = 0;
  const SolveOptions options{.report = [&](const Progress& progress) {
    approaches += absl::string_view(progress.phase) == "classes" ? 1 : 0;
  }};
  const Plan plan = *Synthesize(Most({8, 11}), DefaultLimits(), options);
  EXPECT_EQ(approaches, 2);
  EXPECT_TRUE(plan.complete() && plan.contents().largest);
  EXPECT_EQ(plan.totals().starts, 2047);
  EXPECT_THAT(With(plan, Outlook::kUndecided), testing::IsEmpty());
  EXPECT_TRUE(plan.totals().worst.has_value());

  // The second would fit, but then this limit would have chosen the moves.
  approaches = 0;
  const absl::StatusOr<Plan> cut = Synthesize(
      Most({8, 11}), Within(&Limits::memory_bytes, 96 << 20), options);
  EXPECT_EQ(approaches, 1);
  EXPECT_FALSE(cut.ok() && cut->complete());
}

TEST(Synthesis, AStopGivesNoResultWheneverItComes) {
  int64_t polls = 0;
  ASSERT_TRUE(
      Synthesize(Most({4, 7}), {}, {.stop = [&] { return ++polls < 0; }}).ok());
  for (int64_t last = 0; last < polls; last += 1 + polls / 12) {
    int64_t poll = 0;
    EXPECT_THAT(
        Synthesize(Most({4, 7}), {}, {.stop = [&] { return poll++ >= last; }}),
        FailsWith(StatusCode::kCancelled, "stopped"));
  }
}

TEST(Synthesis, RefusesWhatItCannotHold) {
  EXPECT_THAT(Synthesize(Most({17, 3})),
              FailsWith(StatusCode::kResourceExhausted, "16 robots"));
  EXPECT_THAT(Synthesize(Most({16, 1'000'000'000})),
              FailsWith(StatusCode::kResourceExhausted, "--synthesis-memory"));
  EXPECT_THAT(Synthesize(Every({5, 4}, StartSet::Kind::kTowerFree)),
              IsBadInput("empty"));
  EXPECT_EQ(Synthesize(Most({16, 3}))->contents().rows.size(), 30);
}

}  // namespace
}  // namespace ringsynth::search::async

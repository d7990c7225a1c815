#include "server/engines/resolve.h"

#include "common/model/classes.h"
#include "server/engines/exact/solver.h"
#include "server/engines/table_free/table_free.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

using Kind = StartSet::Kind;

constexpr Kind kNamedSets[] = {Kind::kGatherable, Kind::kAll,
                               Kind::kTowerFree,  Kind::kGatherableTowerFree,
                               Kind::kRigid,      Kind::kRigidTowerFree,
                               Kind::kAperiodic,  Kind::kAperiodicTowerFree};

Problem Under(Scheduler scheduler, Ring ring, StartSet starts = {}) {
  return {ring, {scheduler}, Objective::kMoves, std::move(starts)};
}

Engine EngineOf(const Question& question) {
  return Resolve(question).value().key.engine;
}

TEST(Resolve, TheExactStrategyIsOneForAllStarts) {
  for (const Kind kind : kNamedSets) {
    EXPECT_EQ(
        Resolve({Under(Scheduler::kSsync, {5, 200}, StartSet(kind))})->key,
        (SolutionKey{Under(Scheduler::kSsync, {5, 200}), Engine::kExact}));
  }
  EXPECT_EQ(EngineOf({{{3, 7}}, Method::kSearch}), Engine::kGeneral);
  EXPECT_EQ(EngineOf({Under(Scheduler::kSequential, {3, 7})}),
            Engine::kGeneral);
}

TEST(Resolve, AsyncAlwaysHasAStrategyWithoutASolveBehindIt) {
  for (int robots = 3; robots <= 20; ++robots) {
    for (int nodes = robots + 3; nodes <= 300; ++nodes) {
      for (const StartSet& starts :
           {StartSet(), StartSet(Kind::kRigidTowerFree)}) {
        const Resolution resolution =
            Resolve({Under(Scheduler::kAsync, {robots, nodes}, starts)})
                .value();
        ASSERT_EQ(resolution.fallback.value_or(resolution.key).engine,
                  Engine::kTableFree)
            << resolution.key.Text();
      }
    }
  }
}

TEST(Resolve, APinStandsForItsMethod) {
  const Problem small = Under(Scheduler::kAsync, {5, 11});
  const Problem large = Under(Scheduler::kAsync, {5, 100});
  EXPECT_EQ(EngineOf({small}), Engine::kAsync);
  EXPECT_EQ(EngineOf({large}), Engine::kTableFree);
  EXPECT_EQ(
      EngineOf({.problem = small, .pin = "k5-n11-async-moves-table-free-f1"}),
      Engine::kTableFree);
  const Resolution pinned =
      Resolve(
          {.problem = large, .pin = "k5-n100-async-moves-t0123456789abcdef"})
          .value();
  EXPECT_EQ(pinned.key.engine, Engine::kAsync);
  EXPECT_FALSE(pinned.fallback);
  for (const char* pin :
       {"x", "k5-n11-async-moves-tower-free-t0123456789abcdef"}) {
    EXPECT_EQ(ReasonOf(Resolve({.problem = small, .pin = pin}).status()),
              Reason::kPinned);
  }
}

TEST(Resolve, MethodForLeadsBackToTheKey) {
  for (const Scheduler scheduler : {Scheduler::kFsync, Scheduler::kAsync}) {
    for (const Ring ring : {Ring{4, 9}, Ring{4, 301}}) {
      for (const Method method :
           {Method::kDefault, Method::kSearch, Method::kTableFree}) {
        for (const StartSet& starts :
             {StartSet(), StartSet(Kind::kTowerFree)}) {
          const SolutionKey key =
              Resolve({Under(scheduler, ring, starts), method})->key;
          EXPECT_EQ(Resolve({key.problem, MethodFor(key)})->key, key)
              << key.Text();
        }
      }
    }
  }
}

// The members of a set, with what a table does from each.
std::vector<std::pair<Configuration, Choice>> Members(const StartSet& starts,
                                                      const SolvedGame& game,
                                                      const ClassTable& table) {
  std::vector<std::pair<Configuration, Choice>> members;
  EXPECT_TRUE(
      ListClasses(game.problem().ring, {}, {}, [&](const Configuration& rep) {
        if (starts.Contains(rep, game.In(rep)->served()))
          members.emplace_back(rep, *table.In(rep));
        return absl::OkStatus();
      }).ok());
  return members;
}

template <typename Check>
void ForEachSmallSet(Check check) {
  for (int robots = 1; robots <= 6; ++robots) {
    for (int nodes = 3; nodes <= 12; ++nodes) {
      const SolvedGame game =
          Solve(Under(Scheduler::kSsync, {robots, nodes})).value();
      for (const Kind kind : kNamedSets) {
        SCOPED_TRACE(absl::StrCat(game.id(), " ", Name(kind)));
        check(game, StartSet(kind));
      }
    }
  }
}

TEST(NamedSets, WhatIsSaidWithoutASolveIsWhatTheClassesShow) {
  int refuted = 0;
  int served = 0;
  ForEachSmallSet([&](const SolvedGame& game, const StartSet& starts) {
    const Ring ring = game.problem().ring;
    const auto members = Members(starts, game, game);
    EXPECT_TRUE(starts.CheckNotEmpty(ring).ok() || members.empty());
    if (const std::optional<Placement> lost = starts.LostStart(ring)) {
      const Configuration start = WithGaps(lost->gaps);
      EXPECT_TRUE(start.ring() == ring && !game.In(start)->served() &&
                  starts.Contains(ConfigClass::Of(start).rep(), false));
      ++refuted;
    }
    const Problem problem = Under(Scheduler::kAsync, ring, starts);
    const TableFree strategy(
        Resolve({problem, Method::kTableFree})->key.problem);
    if (!strategy.Serves(starts)) return;
    for (const auto& [start, choice] : Members(starts, game, strategy)) {
      EXPECT_TRUE(choice.served());
      ++served;
    }
  });
  EXPECT_GT(refuted, 50);
  EXPECT_GT(served, 200);
}

TEST(NamedSets, TheExactSummaryIsThatOfTheMembers) {
  ForEachSmallSet([](const SolvedGame& game, const StartSet& starts) {
    const auto members = Members(starts, game, game);
    const absl::StatusOr<Summary> summary = game.Summarize(starts, {});
    ASSERT_EQ(ReasonOf(summary.status()),
              members.empty() ? Reason::kNoStart : Reason::kNone);
    if (members.empty()) return;
    int64_t worst = 0;
    for (const auto& [start, choice] : members)
      worst = std::max(worst, choice.cost.value_or(INT64_MAX));
    EXPECT_EQ(summary->coverage->share.starts, members.size());
    EXPECT_EQ(summary->worst_cost.value_or(INT64_MAX), worst);
    EXPECT_EQ(summary->verdict, worst < INT64_MAX ? Solvability::kPossible
                                                  : Solvability::kImpossible);
    for (const Placement& blamed : summary->blame)
      EXPECT_FALSE(game.In(WithGaps(blamed.gaps))->served());
  });
}

}  // namespace
}  // namespace ringsynth

#include "server/explain/guarantee.h"

#include <random>

#include "server/engines/table_free/table_free.h"
#include "server/explain/match.h"
#include "server/explain/turns.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

// Every other one has an axis through node 0, since only such a start may cost
// more than the Weber bound, or have a pending move that its class disowns.
ringsynth::Run DrawStart(uint64_t seed) {
  std::mt19937_64 random(seed);
  const bool mirrored = seed % 2 == 0;
  const Ring ring{mirrored ? 6 : 3 + static_cast<int>(random() % 4),
                  9 + static_cast<int>(random() % 9)};
  std::vector<int> positions;
  while (std::ssize(positions) < ring.robots) {
    positions.push_back(static_cast<int>(random() % ring.nodes));
    if (mirrored) positions.push_back(ring.Wrap(-positions.back()));
  }
  constexpr Scheduler kSchedulers[] = {Scheduler::kAsync, Scheduler::kAsync,
                                       Scheduler::kAsync, Scheduler::kSsync,
                                       Scheduler::kFsync};
  return ringsynth::Run::From(ring, {kSchedulers[seed % 5]}, positions);
}

TEST(Guarantee, ForecastsWhatTheSearchDoesAndItsWorstRunTakesThat) {
  int proved = 0;
  int above_the_class = 0;
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    const ringsynth::Run start = DrawStart(seed);
    const Problem problem{start.ring, start.model};
    const TableFree strategy(problem);
    const ClassTableAlgorithm algorithm(start.ring, strategy);
    const auto guarantee = Guarantee::Of(problem, strategy, start).value();
    if (!guarantee) continue;
    Match match(start, algorithm, {.states = 1}, guarantee);
    ASSERT_EQ(match.PlayOn(seed, seed % 13), absl::OkStatus());
    const Scene from = match.Tell().value().scenes.back();
    ASSERT_EQ(match.PlayOn(std::nullopt, from.number + 3), absl::OkStatus());
    ASSERT_EQ(match.PlayOn(std::nullopt, 1000), absl::OkStatus());
    const Match::Record record = match.Tell().value();
    ASSERT_EQ(record.run.ending, ringsynth::Run::Ending::kGathered);
    ASSERT_EQ(record.scenes.back().moves,
              from.moves + from.forecast.value().moves.value());
    proved += !record.guarantee.empty();

    Match searched(start, algorithm, {});
    for (const ringsynth::Run::Step& step : record.run.steps)
      ASSERT_EQ(searched.Take(PicksOf(step)), absl::OkStatus());
    const Match::Record truth = searched.Tell().value();
    for (const Scene& scene : truth.scenes) {
      const Forecast forecast = scene.forecast.value();
      ASSERT_TRUE(forecast.holds);
      ASSERT_EQ(record.scenes[scene.number].forecast.value().moves,
                forecast.moves);
      const Configuration now =
          Configuration::FromPositions(
              start.ring, SnapshotAt(record.run, scene.number).positions)
              .value();
      above_the_class += forecast.moves > strategy.In(now).value().cost;
    }
  }
  EXPECT_GT(proved, 1000);
  EXPECT_GT(above_the_class, 0);
}

TEST(Guarantee, ThereIsNoneForAStartThatIsNotServed) {
  const Problem problem{{3, 9}, {Scheduler::kAsync}};
  const auto start =
      ringsynth::Run::From(problem.ring, problem.model, {0, 3, 6});
  EXPECT_FALSE(Guarantee::Of(problem, TableFree(problem), start).value());
}

}  // namespace
}  // namespace ringsynth::explain

#include "server/explain/simulation.h"

#include "server/engines/exact/local_search.h"
#include "tests/explain/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

Simulation Play(const Problem& problem, const ClassTable& strategy,
                const Fleet& start, std::optional<uint64_t> seed,
                size_t most_steps = 1000,
                int64_t work = ClassCosts::kDefaultWorkLimit) {
  const StopCheck stop = NeverStop;
  ClassCosts costs(problem, strategy, work, stop);
  return SimulateGame(start, costs, seed, most_steps).value();
}

// Each robot does what the strategy says, as far as the scheduler must let it.
void Replay(const Problem& problem, const ClassTable& strategy, Fleet fleet,
            const Simulation& played) {
  int64_t moves = 0;
  for (const auto& [events, after] : played.run.steps) {
    const std::vector<int>& positions = after.positions;
    const std::vector<Move> decided =
        fleet.MovesOf(strategy.In(fleet.configuration())->decision);
    std::vector<Move> made(decided.size(), Move::kStay);
    for (const ringsynth::Run::Event& event : events) {
      made[event.robot] = event.move;
      ASSERT_EQ(event.disoriented, decided[event.robot] == Move::kEither);
    }
    for (size_t i = 0; i < made.size(); ++i) {
      const int step = problem.ring.Wrap(positions[i] - fleet.positions()[i]);
      ASSERT_EQ(step, made[i] == Move::kStay      ? 0
                      : made[i] == Move::kForward ? 1
                                                  : problem.ring.nodes - 1);
      ASSERT_TRUE(made[i] == decided[i] ||
                  (step == 0 ? problem.model.scheduler == Scheduler::kSsync
                             : decided[i] == Move::kEither));
      moves += step == 0 ? 0 : 1;
    }
    fleet = Fleet(problem.ring, positions);
  }
  EXPECT_EQ(played.spent, problem.objective == Objective::kMoves
                              ? moves
                              : played.run.steps.size());
  EXPECT_EQ(fleet.configuration().gathered(),
            played.run.ending == ringsynth::Run::Ending::kGathered);
}

TEST(Simulate, TheWorstRunCostsTheReferencesCostAndNoRandomOneMore) {
  int cheaper = 0;
  uint64_t seed = 0;
  for (const Problem& problem : SmallGames()) {
    const reference::PaperArena arena(ReferenceGame(problem));
    const LocalSearch strategy(problem);
    for (const Fleet& start : MemberOfEachClass(problem.ring)) {
      SCOPED_TRACE(problem.Key() + testing::PrintToString(start.positions()));
      const auto cost =
          arena.Cost(reference::Rep(start.configuration().Gaps()));
      const Simulation worst = Play(problem, strategy, start, std::nullopt);
      const Simulation random = Play(problem, strategy, start, ++seed);
      for (const Simulation& played : {worst, random}) {
        Replay(problem, strategy, start, played);
        ASSERT_EQ(played.run.ending, cost ? ringsynth::Run::Ending::kGathered
                                          : ringsynth::Run::Ending::kDeadlock);
      }
      ASSERT_EQ(worst.spent, cost.value_or(0));
      ASSERT_LE(random.spent, worst.spent);
      cheaper += random.spent < worst.spent ? 1 : 0;
    }
  }
  EXPECT_GT(cheaper, 10);
}

TEST(Simulate, ARunCutShortSaysWhatIsLeft) {
  const Problem problem{{3, 1'000'000'000}};
  const LocalSearch strategy(problem);
  const Fleet start(problem.ring, {0, 300'000'000, 500'000'000});
  const Simulation by_steps = Play(problem, strategy, start, std::nullopt, 5);
  const Simulation by_work =
      Play(problem, strategy, start, std::nullopt, 1000, /*work=*/100);
  EXPECT_EQ(by_steps.run.steps.size(), 5);
  EXPECT_LT(by_work.run.steps.size(), 10);
  for (const Simulation& played : {by_steps, by_work}) {
    EXPECT_EQ(played.run.ending, ringsynth::Run::Ending::kTruncated);
    EXPECT_EQ(played.spent + *played.remaining_cost, 500'000'000);
  }
}

}  // namespace
}  // namespace ringsynth::explain

#include "server/explain/simulation.h"

#include <random>

#include "common/base/status.h"
#include "common/model/tuple.h"
#include "server/explain/free_run.h"
#include "server/explain/play.h"
#include "server/solution/class_table.h"

namespace ringsynth::explain {
namespace {

constexpr size_t kMostAsyncSteps = 10'000;

int Movers(const std::vector<Move>& moves) {
  return moves.size() - std::ranges::count(moves, Move::kStay);
}

// The standard fixes the engine's output, but not that of its distributions.
std::vector<Move> RandomAnswer(const std::vector<Move>& decided,
                               Scheduler scheduler, std::mt19937_64& random) {
  const auto heads = [&] { return random() >> 63 != 0; };
  std::vector<Move> made;
  do {
    made = decided;
    for (Move& move : made) {
      if (move == Move::kStay) continue;
      if (!AllAct(scheduler) && !heads()) move = Move::kStay;
      if (move == Move::kEither) {
        move = heads() ? Move::kForward : Move::kBackward;
      }
    }
  } while (Movers(made) == 0);
  return made;
}

// The first outcome that takes all of the choice's cost. Empty if the work ran
// out before it.
absl::StatusOr<std::vector<Move>> WorstAnswer(const Fleet& fleet,
                                              const Choice& choice,
                                              ClassCosts& costs) {
  absl::StatusOr<std::vector<Move>> made = std::vector<Move>();
  const bool found_none = ForEachOutcome(
      fleet.configuration(), choice.decision, costs.problem().model.scheduler,
      [&](const Outcome& outcome) {
        if (!costs.Spend(outcome.next)) return false;
        const auto rest = costs.Of(outcome.next);
        if (!rest.ok()) {
          made = rest.status();
          return false;
        }
        const int step = StepCost(costs.problem().objective, outcome);
        if (*rest != *choice.cost - step) return true;
        made = fleet.MovesOf(outcome.splits);
        return false;
      });
  if (!found_none) return made;
  return absl::InternalError(
      absl::StrCat("no outcome of ", BriefTuple(fleet.configuration().Gaps()),
                   " has the stated cost; please report this"));
}

std::vector<Run::Event> EventsOf(const std::vector<Move>& decided,
                                 const std::vector<Move>& made) {
  std::vector<Run::Event> events;
  for (int robot = 0; robot < made.size(); ++robot) {
    if (made[robot] == Move::kStay) continue;
    events.push_back({robot, Run::Event::Phase::kLookAndMove, made[robot],
                      decided[robot] == Move::kEither});
  }
  return events;
}

}  // namespace

absl::StatusOr<Simulation> SimulateGame(Fleet fleet, ClassCosts& costs,
                                        std::optional<uint64_t> seed,
                                        size_t most_steps) {
  const Problem& problem = costs.problem();
  ASSIGN_OR_RETURN(Choice choice, costs.strategy().In(fleet.configuration()));
  Simulation simulation{
      Run::From(problem.ring, problem.model, fleet.positions())};
  Run& run = simulation.run;
  if (!choice.cost) {
    run.ending = Run::Ending::kDeadlock;
    return simulation;
  }
  std::mt19937_64 random(seed.value_or(0));
  while (!fleet.configuration().gathered() && run.steps.size() < most_steps &&
         costs.Spend(fleet.configuration())) {
    const std::vector<Move> decided = fleet.MovesOf(choice.decision);
    RINGSYNTH_CHECK(Movers(decided) > 0);
    std::vector<Move> made;
    if (seed) {
      made = RandomAnswer(decided, problem.model.scheduler, random);
    } else {
      ASSIGN_OR_RETURN(made, WorstAnswer(fleet, choice, costs));
      if (made.empty()) break;
    }
    fleet = fleet.After(made);
    simulation.spent +=
        problem.objective == Objective::kMoves ? Movers(made) : 1;
    run.Append(EventsOf(decided, made));
    ASSIGN_OR_RETURN(choice, costs.strategy().In(fleet.configuration()));
  }
  RETURN_IF_ERROR(costs.status());
  simulation.remaining_cost = choice.cost;
  if (fleet.configuration().gathered()) run.ending = Run::Ending::kGathered;
  return simulation;
}

absl::StatusOr<Simulation> Simulate(const Problem& problem,
                                    const ClassTable& strategy,
                                    const Fleet& fleet,
                                    std::optional<uint64_t> seed,
                                    size_t most_steps, const Limits& limits) {
  if (SimulationSearches(strategy)) {
    return PlayStrategy(
        Run::From(problem.ring, problem.model, fleet.positions()),
        ClassTableAlgorithm(problem.ring, strategy), seed,
        std::min(most_steps, kMostAsyncSteps), limits);
  }
  if (problem.model.scheduler == Scheduler::kAsync)
    return RunFreely(fleet, strategy, seed, most_steps, limits.stop);
  ClassCosts costs(problem, strategy, ClassCosts::kDefaultWorkLimit,
                   limits.stop);
  return SimulateGame(fleet, costs, seed, most_steps);
}

bool SimulationSearches(const ClassTable& strategy) {
  return strategy.costs() == ClassTable::Costs::kVerified ||
         strategy.costs() == ClassTable::Costs::kUnstated;
}

}  // namespace ringsynth::explain

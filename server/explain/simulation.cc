#include "server/explain/simulation.h"

#include <random>

#include "common/base/status.h"
#include "common/ring/tuple.h"

namespace ringsynth::explain {
namespace {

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
      if (scheduler == Scheduler::kSsync && !heads()) move = Move::kStay;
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
      fleet.configuration(), choice.decision, costs.problem().scheduler,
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

}  // namespace

absl::StatusOr<Simulation> Simulate(Fleet fleet, ClassCosts& costs,
                                    std::optional<uint64_t> seed,
                                    size_t most_steps) {
  const Problem& problem = costs.problem();
  ASSIGN_OR_RETURN(Choice choice, costs.strategy().In(fleet.configuration()));
  Simulation run{.cost = choice.cost};
  if (!choice.cost) {
    run.ending = Simulation::Ending::kDeadlock;
    return run;
  }
  std::mt19937_64 random(seed.value_or(0));
  while (!fleet.configuration().gathered() && run.steps.size() < most_steps &&
         costs.Spend(fleet.configuration())) {
    Simulation::Step step{fleet.MovesOf(choice.decision)};
    RINGSYNTH_CHECK(Movers(step.decided) > 0);
    if (seed) {
      step.made = RandomAnswer(step.decided, problem.scheduler, random);
    } else {
      ASSIGN_OR_RETURN(step.made, WorstAnswer(fleet, choice, costs));
      if (step.made.empty()) break;
    }
    fleet = fleet.After(step.made);
    step.positions = fleet.positions();
    run.spent += problem.objective == Objective::kMoves ? Movers(step.made) : 1;
    run.steps.push_back(std::move(step));
    ASSIGN_OR_RETURN(choice, costs.strategy().In(fleet.configuration()));
  }
  RETURN_IF_ERROR(costs.status());
  run.remaining_cost = choice.cost;
  if (fleet.configuration().gathered()) {
    run.ending = Simulation::Ending::kGathered;
  }
  return run;
}

}  // namespace ringsynth::explain

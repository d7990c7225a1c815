#include "server/explain/guarantee.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "server/explain/free_run.h"

namespace ringsynth::explain {
namespace {

Fleet FleetOf(Ring ring, const check::State& state) {
  std::vector<int> positions;
  for (const check::Robot& robot : state.robots)
    positions.push_back(robot.node);
  return {ring, std::move(positions)};
}

std::vector<Move> PendingIn(const check::State& state) {
  std::vector<Move> pending;
  for (const check::Robot& robot : state.robots)
    pending.push_back(Toward(robot.pending));
  return pending;
}

}  // namespace

absl::StatusOr<std::optional<Guarantee>> Guarantee::Of(
    const Problem& problem, const ClassTable& strategy, const Run& start) {
  const Fleet fleet(problem.ring, start.start.positions);
  ASSIGN_OR_RETURN(Choice choice, strategy.In(fleet.configuration()));
  if (!choice.served()) return std::optional<Guarantee>();
  return std::optional(Guarantee(problem, strategy, std::move(choice)));
}

bool Guarantee::counts_moves() const {
  return problem_.objective == Objective::kMoves &&
         !SimulationSearches(*strategy_);
}

absl::StatusOr<std::optional<int64_t>> Guarantee::MovesFrom(
    const check::State& state) const {
  if (!counts_moves()) return std::optional<int64_t>();
  return RemainingCost(FleetOf(problem_.ring, state), PendingIn(state),
                       *strategy_);
}

absl::StatusOr<std::vector<Run::Step>> Guarantee::WorstFrom(
    const check::State& state, size_t most_steps, const StopCheck& stop) const {
  const Fleet fleet = FleetOf(problem_.ring, state);
  if (problem_.model.scheduler == Scheduler::kAsync)
    return WorstRounds(fleet, PendingIn(state), *strategy_, most_steps, stop);
  ClassCosts costs(problem_, *strategy_, ClassCosts::kDefaultWorkLimit, stop);
  ASSIGN_OR_RETURN(Simulation simulation,
                   SimulateGame(fleet, costs, std::nullopt, most_steps));
  return std::move(simulation.run.steps);
}

std::string Guarantee::Text() const {
  constexpr char kGathers[] = "From the start, every fair run gathers";
  if (problem_.objective != Objective::kMoves || !at_start_.cost)
    return absl::StrCat(kGathers, ".");
  return absl::StrCat(kGathers, " within ", Counted(*at_start_.cost, "move"),
                      ".",
                      at_start_.optimal() ? " No algorithm needs fewer." : "");
}

}  // namespace ringsynth::explain

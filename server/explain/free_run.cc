#include "server/explain/free_run.h"

#include <algorithm>
#include <random>

#include "common/base/status.h"

namespace ringsynth::explain {
namespace {

// What can happen next: the looks, and then the pending moves.
std::vector<Run::Event> OpenEvents(const std::vector<Move>& decided,
                                   const std::vector<Move>& pending) {
  std::vector<Run::Event> events;
  for (int robot = 0; robot < decided.size(); ++robot) {
    if (pending[robot] != Move::kStay || decided[robot] == Move::kStay)
      continue;
    const bool either = decided[robot] == Move::kEither;
    events.push_back({robot, Run::Event::Phase::kLook,
                      either ? Move::kForward : decided[robot], either});
  }
  for (int robot = 0; robot < pending.size(); ++robot) {
    if (pending[robot] != Move::kStay)
      events.push_back({robot, Run::Event::Phase::kMove, pending[robot]});
  }
  return events;
}

}  // namespace

// A pending move may be one that the class no longer asks for. The worst is
// then to make it; otherwise the class's own cost holds.
absl::StatusOr<std::optional<int64_t>> RemainingCost(
    const Fleet& fleet, const std::vector<Move>& pending,
    const ClassTable& strategy) {
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(fleet.configuration()));
  ASSIGN_OR_RETURN(const Choice after,
                   strategy.In(fleet.After(pending).configuration()));
  if (!choice.cost || !after.cost) return std::nullopt;
  const int64_t moves =
      std::ssize(pending) - std::ranges::count(pending, Move::kStay);
  return std::max(*choice.cost, moves + *after.cost);
}

absl::StatusOr<std::vector<Run::Step>> WorstRounds(Fleet fleet,
                                                   std::vector<Move> pending,
                                                   const ClassTable& strategy,
                                                   size_t most_steps,
                                                   const StopCheck& stop) {
  std::vector<Run::Step> steps;
  while (steps.size() < most_steps) {
    if (stop()) return absl::CancelledError("cancelled");
    ASSIGN_OR_RETURN(const Choice choice, strategy.In(fleet.configuration()));
    const std::vector<Move> decided = fleet.MovesOf(choice.decision);
    const std::vector<Run::Event> open = OpenEvents(decided, pending);
    if (open.empty()) return steps;
    for (const Run::Event& event : open) {
      if (event.phase != Run::Event::Phase::kLook) continue;
      pending[event.robot] = event.move;
      steps.push_back({{event}});
    }
    for (const Run::Event& move : OpenEvents(decided, pending))
      steps.push_back({{move}});
    fleet = fleet.After(pending);
    std::ranges::fill(pending, Move::kStay);
  }
  steps.resize(most_steps);
  return steps;
}

absl::StatusOr<Simulation> RunFreely(Fleet fleet, const ClassTable& strategy,
                                     std::optional<uint64_t> seed,
                                     size_t most_steps, const StopCheck& stop) {
  const Ring ring = fleet.configuration().ring();
  Simulation simulation{
      Run::From(ring, {Scheduler::kAsync}, fleet.positions())};
  Run& run = simulation.run;
  std::mt19937_64 random(seed.value_or(0));
  while (!stop()) {
    ASSIGN_OR_RETURN(const Choice choice, strategy.In(fleet.configuration()));
    const std::vector<Run::Event> open =
        OpenEvents(fleet.MovesOf(choice.decision), run.now().pending);
    if (open.empty()) {
      run.ending = fleet.configuration().gathered() ? Run::Ending::kGathered
                                                    : Run::Ending::kDeadlock;
    }
    if (open.empty() || run.steps.size() == most_steps) {
      ASSIGN_OR_RETURN(simulation.remaining_cost,
                       RemainingCost(fleet, run.now().pending, strategy));
      return simulation;
    }
    Run::Event event = open[seed ? random() % open.size() : 0];
    if (seed && event.disoriented && random() >> 63 != 0)
      event.move = Move::kBackward;
    simulation.spent += event.phase == Run::Event::Phase::kMove;
    run.Append({std::move(event)});
    fleet = Fleet(ring, run.now().positions);
  }
  return absl::CancelledError("cancelled");
}

}  // namespace ringsynth::explain

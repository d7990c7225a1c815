#include "server/explain/play.h"

#include <random>

#include "server/check/narrate.h"
#include "server/check/state_graph.h"

namespace ringsynth::explain {
namespace {

// Greater is better for the adversary.
std::pair<check::Fate, int64_t> Harm(const check::StateGraph& graph,
                                     const check::Step& step) {
  const check::Id next = graph.IdOf(step.next);
  const std::optional<check::Worst> worst = graph.WorstFrom(next);
  return {graph.FateOf(next), worst ? step.moves + worst->moves : 0};
}

}  // namespace

absl::StatusOr<Simulation> Play(const Run& start, const Algorithm& algorithm,
                                std::optional<uint64_t> seed, size_t most_steps,
                                const Limits& limits) {
  const Ring ring = start.ring;
  check::State state;
  for (const int node : start.now().positions) state.push_back({node});
  check::StateGraph graph(ring, start.model.scheduler, algorithm, limits);
  RETURN_IF_ERROR(
      graph.Explore(*Configuration::FromPositions(ring, start.now().positions))
          .status());

  std::mt19937_64 random(seed.value_or(0));
  Simulation simulation;
  std::vector<check::Turn> turns = {{state, 0}};
  bool at_rest = false;
  while (true) {
    std::vector<check::Step> steps;
    const auto collect = [&](const check::Step& step) {
      steps.push_back(step);
      return graph.budget().Poll();
    };
    RETURN_IF_ERROR(graph.stepper().ForEachStep(state, collect).status());
    at_rest = steps.empty();
    if (at_rest || turns.size() > most_steps) break;
    const check::Step& step =
        seed ? steps[random() % steps.size()]
             : *std::ranges::max_element(steps, {}, [&](const auto& each) {
                 return Harm(graph, each);
               });
    simulation.spent += step.moves;
    state = step.next;
    turns.push_back({state, step.actors});
  }
  ASSIGN_OR_RETURN(simulation.run, check::Narrate(graph.stepper(), turns));
  // A simulation marks the adversary's choice once, at the look.
  for (Run::Step& step : simulation.run.steps) {
    for (Run::Event& event : step.events) {
      if (event.phase == Run::Event::Phase::kMove) event.disoriented = false;
    }
  }
  if (at_rest) {
    const bool gathered = std::ranges::count(state, state[0]) == state.size();
    simulation.run.ending =
        gathered ? Run::Ending::kGathered : Run::Ending::kDeadlock;
  }
  if (const auto worst = graph.WorstFrom(graph.IdOf(state))) {
    simulation.remaining_cost = worst->moves;
  }
  return simulation;
}

}  // namespace ringsynth::explain

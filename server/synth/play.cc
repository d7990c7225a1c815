#include "server/synth/play.h"

#include <bit>
#include <random>

#include "common/ring/view.h"

namespace ringsynth::synth {
namespace {

Move Toward(int direction) {
  if (direction == 0) return Move::kStay;
  return direction > 0 ? Move::kForward : Move::kBackward;
}

// As a robot on `origin` numbers the nodes.
Configuration SeenFrom(int origin, Ring ring, const check::State& state) {
  Towers towers;
  for (const check::Robot& robot : state) {
    towers.push_back({ring.Wrap(robot.node - origin), 1});
  }
  return {ring, std::move(towers)};
}

check::RunStep Told(Ring ring, const check::State& before,
                    const check::Step& step) {
  const int actor = std::countr_zero(step.actors);
  const check::Robot& was = before[actor];
  const bool looks = was.pending == 0;
  const View view = View::Of(SeenFrom(was.node, ring, before), 0);
  check::RunStep told;
  told.actions.push_back(
      {.robot = actor,
       .phase =
           looks ? check::Action::Phase::kLook : check::Action::Phase::kMove,
       .move = Toward(looks ? step.next[actor].pending : was.pending),
       .disoriented = looks && view.disoriented()});
  for (const check::Robot& robot : step.next) {
    told.positions.push_back(robot.node);
    told.pending.push_back(Toward(robot.pending));
  }
  return told;
}

// Greater is better for the adversary.
std::pair<check::Fate, int64_t> Harm(const check::StateGraph& graph,
                                     const check::Step& step) {
  const check::Prospect next = graph.ProspectOf(graph.IdOf(step.next));
  return {next.fate, next.worst ? step.moves + next.worst->moves : 0};
}

}  // namespace

absl::StatusOr<Play> PlayFrom(Ring ring, const std::vector<int>& positions,
                              const rules::Algorithm& algorithm,
                              std::optional<uint64_t> seed, size_t most_steps,
                              const check::Limits& limits) {
  check::State state;
  for (const int node : positions) state.push_back({node});
  check::StateGraph graph(ring, Scheduler::kAsync, algorithm, limits);
  RETURN_IF_ERROR(graph.Explore(SeenFrom(0, ring, state)).status());

  std::mt19937_64 random(seed.value_or(0));
  Play play;
  while (true) {
    std::vector<check::Step> steps;
    const auto collect = [&](const check::Step& step) {
      steps.push_back(step);
      return graph.budget().Poll();
    };
    RETURN_IF_ERROR(graph.stepper().ForEachStep(state, collect).status());
    if (steps.empty()) {
      play.ending = SeenFrom(0, ring, state).gathered()
                        ? Play::Ending::kGathered
                        : Play::Ending::kDeadlock;
    }
    if (steps.empty() || play.steps.size() == most_steps) break;
    const check::Step& step =
        seed ? steps[random() % steps.size()]
             : *std::ranges::max_element(steps, {}, [&](const auto& each) {
                 return Harm(graph, each);
               });
    play.steps.push_back(Told(ring, state, step));
    play.moves += step.moves;
    state = step.next;
  }
  if (const auto worst = graph.ProspectOf(graph.IdOf(state)).worst) {
    play.remaining_moves = worst->moves;
  }
  return play;
}

}  // namespace ringsynth::synth

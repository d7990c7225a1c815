#include "server/explain/play.h"

#include <deque>
#include <random>

#include "absl/container/flat_hash_set.h"
#include "server/check/counterexample.h"
#include "server/check/replay.h"
#include "server/explain/turns.h"

namespace ringsynth::explain {
namespace {

using check::State;
using check::Step;

int64_t MovesIn(const Run& run) {
  int64_t moves = 0;
  for (const Run::Step& step : run.steps) moves += MovesOf(step);
  return moves;
}

// A run in the making.
class Player {
 public:
  Player(check::StateGraph& graph, std::vector<check::Turn> so_far,
         size_t most_steps)
      : graph_(graph),
        stepper_(graph.stepper()),
        most_steps_(most_steps),
        turns_(std::move(so_far)) {}

  // `pick` chooses among all steps, until there is none.
  absl::StatusOr<Simulation> ByChoice(
      absl::FunctionRef<size_t(const std::vector<Step>&)> pick) {
    RETURN_IF_ERROR(graph_.Explore(now()).status());
    while (true) {
      ASSIGN_OR_RETURN(const std::vector<Step> steps, StepsFrom(now()));
      if (steps.empty() || full())
        return Finish(/*at_rest=*/steps.empty(), /*searched=*/true);
      Take(steps[pick(steps)]);
    }
  }

  // The first step that is best for the adversary.
  size_t MostHarmful(const std::vector<Step>& steps) const {
    return std::ranges::max_element(
               steps, {},
               [&](const Step& step) {
                 const check::Id next = graph_.IdOf(step.next);
                 const std::optional<int64_t> rest =
                     graph_.WorstFrom(next).moves;
                 return std::pair(graph_.FateOf(next),
                                  rest ? step.moves + *rest : 0);
               }) -
           steps.begin();
  }

  absl::StatusOr<Simulation> Randomly(uint64_t seed) {
    std::mt19937_64 random(seed);
    while (!stepper_.goal().Struck(now())) {
      RETURN_IF_ERROR(graph_.budget().Poll());
      ASSIGN_OR_RETURN(const std::optional<Step> step,
                       stepper_.RandomStep(now(), random));
      if (!step || full()) return Finish(/*at_rest=*/!step, /*searched=*/false);
      Take(*step);
    }
    return Finish(/*at_rest=*/false, /*searched=*/false);
  }

  absl::StatusOr<Simulation> AtWorst() {
    ASSIGN_OR_RETURN(const check::Id start, graph_.Explore(now()));
    Simulation simulation;
    if (graph_.Fails(start) || IsPerpetual(stepper_.model().task)) {
      ASSIGN_OR_RETURN(simulation.run, check::FindLasso(graph_, turns_));
      Cut(simulation.run);
      simulation.spent = MovesIn(simulation.run);
    } else {
      while (Rest(now()) != 0 && !full()) RETURN_IF_ERROR(TakeCostliestMove());
      ASSIGN_OR_RETURN(simulation,
                       Finish(/*at_rest=*/Rest(now()) == 0, /*searched=*/true));
    }
    simulation.holds = !graph_.Fails(start);
    simulation.cost = graph_.WorstFrom(start).moves;
    return simulation;
  }

 private:
  const State& now() const { return turns_.back().state; }
  bool full() const { return turns_.size() > most_steps_; }
  // Empty if unbounded.
  std::optional<int64_t> Rest(const State& state) const {
    return graph_.WorstFrom(graph_.IdOf(state)).moves;
  }

  absl::StatusOr<std::vector<Step>> StepsFrom(const State& state) {
    std::vector<Step> steps;
    const auto collect = [&](const Step& step) {
      steps.push_back(step);
      return graph_.budget().Admit(
          0, graph_.bytes() + std::ssize(steps) * kStepBytes);
    };
    RETURN_IF_ERROR(stepper_.ForEachStep(state, collect).status());
    return steps;
  }

  void Take(const Step& step) {
    const bool all_act =
        stepper_.model().scheduler == Scheduler::kFsync && !step.crash;
    turns_.push_back(
        {step.next, all_act ? check::AllOf(step.next.robots.size()) &
                                  ~Those(step.next, &check::Robot::crashed)
                            : step.actors});
  }

  // Looks, lights and turns may lead in circles, so it searches for the nearest
  // move that gives away nothing of the worst case.
  absl::Status TakeCostliestMove() {
    const std::optional<int64_t> rest = Rest(now());
    std::deque<std::pair<Step, size_t>> found = {{{now()}, 0}};
    absl::flat_hash_set<check::Id> seen = {graph_.IdOf(now())};
    for (size_t head = 0; found.back().first.moves == 0; ++head) {
      RINGSYNTH_CHECK(head < found.size());
      RETURN_IF_ERROR(graph_.budget().Admit(
          0, graph_.bytes() + std::ssize(found) * kStepBytes));
      ASSIGN_OR_RETURN(const std::vector<Step> steps,
                       StepsFrom(found[head].first.next));
      for (const Step& step : steps) {
        if (Rest(step.next) !=
            (rest ? std::optional(*rest - step.moves) : rest))
          continue;
        if (step.moves > 0 || seen.insert(graph_.IdOf(step.next)).second)
          found.emplace_back(step, head);
        if (step.moves > 0) break;
      }
    }
    std::deque<size_t> way;
    for (size_t at = found.size() - 1; at != 0; at = found[at].second)
      way.push_front(at);
    for (const size_t at : way) {
      if (!full()) Take(found[at].first);
    }
    return absl::OkStatus();
  }

  void Cut(Run& run) const {
    if (run.steps.size() <= most_steps_) return;
    run.steps.resize(most_steps_);
    run.ending = Run::Ending::kTruncated;
    run.loop.reset();
    run.violation.reset();
  }

  // `at_rest`: no robot will move again.
  absl::StatusOr<Simulation> Finish(bool at_rest, bool searched) {
    Simulation simulation;
    Run& run = simulation.run;
    ASSIGN_OR_RETURN(run, check::Narrate(stepper_, turns_));
    if (at_rest) EndAtRest(stepper_.goal(), now(), run);
    simulation.spent = MovesIn(run);
    if (run.violation) simulation.holds = false;
    if (searched) simulation.remaining_cost = Rest(now());
    return simulation;
  }

  static constexpr int64_t kStepBytes =
      sizeof(Step) + sizeof(check::Robot) * kMaxAlgorithmRobots;

  check::StateGraph& graph_;
  check::Stepper& stepper_;
  const size_t most_steps_;
  std::vector<check::Turn> turns_;
};

}  // namespace

absl::StatusOr<Simulation> PlayStrategy(const Run& start,
                                        const Algorithm& algorithm,
                                        std::optional<uint64_t> seed,
                                        size_t most_steps,
                                        const Limits& limits) {
  check::StateGraph graph(start.ring, start.model, algorithm, limits);
  Player player(graph, {FirstTurn(start)}, most_steps);
  std::mt19937_64 random(seed.value_or(0));
  ASSIGN_OR_RETURN(Simulation simulation,
                   player.ByChoice([&](const std::vector<Step>& steps) {
                     return seed ? random() % steps.size()
                                 : player.MostHarmful(steps);
                   }));
  // These runs mark the adversary's choice once, at the look.
  for (Run::Step& step : simulation.run.steps) {
    for (Run::Event& event : step.events) {
      if (event.phase == Run::Event::Phase::kMove) event.disoriented = false;
    }
  }
  return simulation;
}

absl::StatusOr<Simulation> Play(const Run& start, const Algorithm& algorithm,
                                std::optional<uint64_t> seed, size_t most_steps,
                                const Limits& limits) {
  check::StateGraph graph(start.ring, start.model, algorithm, limits);
  return PlayOn(graph, {FirstTurn(start)}, seed, most_steps);
}

absl::StatusOr<Simulation> PlayOn(check::StateGraph& graph,
                                  std::vector<check::Turn> so_far,
                                  std::optional<uint64_t> seed,
                                  size_t most_steps) {
  Player player(graph, std::move(so_far), most_steps);
  ASSIGN_OR_RETURN(Simulation simulation,
                   seed ? player.Randomly(*seed) : player.AtWorst());
  RETURN_IF_ERROR(check::Replay(simulation.run, graph.stepper().algorithm()));
  return simulation;
}

}  // namespace ringsynth::explain

#include "server/explain/match.h"

#include <algorithm>
#include <bit>

#include "common/model/readings.h"
#include "server/check/replay.h"
#include "server/explain/play.h"
#include "server/explain/turns.h"

namespace ringsynth::explain {
namespace {

// No robot will ever move again. Lights may go on changing.
bool AtRest(const Scene& scene) {
  if (scene.forecast && scene.forecast->moves == 0) return true;
  return std::ranges::all_of(scene.robots, [](const Scene::Robot& robot) {
    return robot.state.crashed ||
           robot.ruling.action == Ruling::Idle(robot.seen).action;
  });
}

}  // namespace

Forecast Forecast::At(const check::StateGraph& graph, check::Id id) {
  return {!graph.Fails(id), graph.WorstFrom(id).moves};
}

Match::Match(const Run& start, const Algorithm& algorithm, Limits limits,
             std::optional<Guarantee> guarantee)
    : graph_(start.ring, start.model, algorithm, std::move(limits)),
      stepper_(graph_.stepper()),
      turns_{FirstTurn(start)},
      guarantee_(std::move(guarantee)) {}

absl::Status Match::Take(absl::Span<const check::Pick> picks) {
  ASSIGN_OR_RETURN(check::Step step,
                   stepper_.StepOf(turns_.back().state, picks));
  turns_.push_back({std::move(step.next), step.actors});
  return graph_.budget().Poll();
}

absl::Status Match::TakeAll(absl::Span<const Run::Step> steps) {
  for (const Run::Step& step : steps) RETURN_IF_ERROR(Take(PicksOf(step)));
  return absl::OkStatus();
}

// All later states are among those that the first one reaches.
absl::Status Match::Search() {
  return graph_.Explore(turns_[0].state).status();
}

absl::Status Match::PlayOn(std::optional<uint64_t> seed, size_t most_steps) {
  const size_t taken = turns_.size() - 1;
  if (!seed && guarantee_ && guarantee_->counts_moves() &&
      IsUndecided(Search())) {
    ASSIGN_OR_RETURN(
        const std::vector<Run::Step> steps,
        guarantee_->WorstFrom(turns_.back().state,
                              most_steps - std::min(most_steps, taken),
                              graph_.budget().limits().stop));
    return TakeAll(steps);
  }
  ASSIGN_OR_RETURN(const Simulation simulation,
                   explain::PlayOn(graph_, turns_, seed, most_steps));
  return TakeAll(absl::MakeConstSpan(simulation.run.steps).subspan(taken));
}

std::vector<Run::Event> Match::OptionsOf(const check::State& state, int robot,
                                         const Observation& seen,
                                         Action told) const {
  using Phase = Run::Event::Phase;
  const check::Robot& self = state.robots[robot];
  std::vector<Run::Event> options;
  if (self.crashed || stepper_.goal().Struck(state)) return options;
  const auto offer = [&](Phase phase, Move move, Colour light) {
    const bool directed =
        phase != Phase::kCrash && IsDirected(stepper_.model(), seen, told.move);
    options.push_back({robot, phase, move, directed, "", light});
  };
  if (self.busy()) {
    offer(self.light != self.next_light ? Phase::kLight : Phase::kMove,
          Toward(self.pending), self.next_light);
  } else if ((stepper_.MayAct(state) & check::Only(robot)) != 0) {
    const Phase look = stepper_.model().scheduler == Scheduler::kAsync
                           ? Phase::kLook
                           : Phase::kLookAndMove;
    const bool either = told.move == Move::kEither;
    PortSet ways = WaysOf(stepper_.model(), seen, told.move);
    if (ways == 0) offer(look, either ? Move::kForward : told.move, told.light);
    for (; ways != 0; ways &= ways - 1)
      offer(look, MoveThrough(std::countr_zero(ways)), told.light);
    if (either) offer(look, Move::kBackward, told.light);
  }
  if (stepper_.MayCrash(state)) offer(Phase::kCrash, Move::kStay, self.light);
  return options;
}

absl::StatusOr<Scene> Match::SceneAt(const Run& run, size_t number) {
  const check::State& state = turns_[number].state;
  Scene scene{.number = number};
  for (int i = 0; i < stepper_.ring().robots; ++i) {
    Scene::Robot robot{state.robots[i]};
    size_t look = number;
    while (turns_[look].state.robots[i].busy()) --look;
    const Run::Snapshot& then = SnapshotAt(run, look);
    robot.seen = Observation::Of(stepper_.ring(), stepper_.model(),
                                 then.positions, then.lights, i);
    ASSIGN_OR_RETURN(robot.ruling,
                     robot.state.crashed
                         ? Ruling::Idle(robot.seen)
                         : stepper_.algorithm().Decide(robot.seen));
    robot.options = OptionsOf(state, i, robot.seen, robot.ruling.action);
    scene.robots.push_back(std::move(robot));
  }
  return scene;
}

absl::StatusOr<std::optional<Forecast>> Match::ForecastAt(
    const check::State& state, bool searched) {
  if (searched) return std::optional(Forecast::At(graph_, graph_.IdOf(state)));
  if (!guarantee_) return std::optional<Forecast>();
  ASSIGN_OR_RETURN(const std::optional<int64_t> moves,
                   guarantee_->MovesFrom(state));
  return std::optional(Forecast{/*holds=*/true, moves});
}

absl::StatusOr<Match::Record> Match::Tell(const Window& window) {
  Record record;
  Run& run = record.run;
  ASSIGN_OR_RETURN(run, check::Narrate(stepper_, turns_));
  const absl::Status search = Search();
  if (!IsUndecided(search)) RETURN_IF_ERROR(search);
  if (!guarantee_) {
    record.cut_by = search;
  } else if (!search.ok()) {
    record.guarantee = guarantee_->Text();
  }
  int64_t moves = 0;
  for (size_t i = 0; i < turns_.size(); ++i) {
    if (i > 0) moves += MovesOf(run.steps[i - 1]);
    if (i > 0 && i < run.steps.size() && !window.Holds(i)) continue;
    ASSIGN_OR_RETURN(Scene scene, SceneAt(run, i));
    scene.moves = moves;
    ASSIGN_OR_RETURN(scene.forecast, ForecastAt(turns_[i].state, search.ok()));
    record.scenes.push_back(std::move(scene));
  }
  if (run.ending != Run::Ending::kCollision) {
    if (AtRest(record.scenes.back())) {
      EndAtRest(stepper_.goal(), turns_.back().state, run);
    } else {
      EndInLoop(stepper_.goal(), turns_, run);
    }
  }
  RETURN_IF_ERROR(check::Replay(run, stepper_.algorithm()));
  return record;
}

}  // namespace ringsynth::explain

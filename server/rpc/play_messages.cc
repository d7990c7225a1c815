#include "server/rpc/play_messages.h"

#include "common/model/classes.h"
#include "common/model/observation_text.h"
#include "common/pictures/places.h"
#include "common/pictures/storyboard.h"
#include "common/wire/observation_wire.h"
#include "common/wire/run_wire.h"
#include "common/wire/wire.h"
#include "server/explain/landmarks.h"
#include "server/explain/turns.h"
#include "server/rpc/notation.h"

namespace ringsynth {
namespace {

v1::Verdict VerdictOf(const std::optional<explain::Forecast>& forecast) {
  return !forecast         ? v1::VERDICT_UNDECIDED
         : forecast->holds ? v1::VERDICT_HOLDS
                           : v1::VERDICT_FAILS;
}

v1::PlayResponse::Actors ActorsOf(Scheduler scheduler) {
  switch (check::TakesOf(scheduler)) {
    case check::Takes::kAll:
      return v1::PlayResponse::ACTORS_ALL;
    case check::Takes::kAny:
      return v1::PlayResponse::ACTORS_SOME;
    case check::Takes::kOne:
      break;
  }
  return v1::PlayResponse::ACTORS_ONE;
}

void FillSceneRobot(const explain::Scene::Robot& robot, const Model& model,
                    v1::Scene::Robot& message) {
  const Action told = robot.ruling.action;
  message.set_node(robot.state.node);
  message.set_observation(FormatObservation(robot.seen, model));
  PutMove(model, robot.seen, told.move, message);
  message.set_new_light(LightToWire(told.light, model));
  message.set_idle(told == Ruling::Idle(robot.seen).action);
  message.set_light(LightToWire(robot.state.light, model));
  message.set_pending(ToWire(Toward(robot.state.pending), model.graph));
  if (const Move pending = Toward(robot.state.pending); HasPort(pending))
    message.set_pending_to(
        model.graph.Neighbour(robot.state.node, PortOf(pending)));
  message.set_crashed(robot.state.crashed);
  for (const Run::Event& option : robot.options)
    *message.add_options() = ToWire(option, model, robot.state.node);
}

void FillScene(const explain::Scene& scene, const Run& run,
               const ViewWriter& views, v1::Scene& message) {
  const Run::Snapshot& now = explain::SnapshotAt(run, scene.number);
  message.set_number(static_cast<int>(scene.number));
  for (const explain::Scene::Robot& robot : scene.robots) {
    v1::Scene::Robot& added = *message.add_robots();
    FillSceneRobot(robot, run.model, added);
    views.Put(robot.seen, robot.ruling.rule, added);
  }
  Put(Placement::Of(run.ring, run.model.graph, now.positions, now.lights)
          .Name(run.model.sensor.chirality),
      *message.mutable_name());
  if (run.model.graph.is_ring()) {
    const Configuration configuration =
        Configuration::FromPositions(run.ring, now.positions).value();
    message.set_symmetry(ToWire(ConfigClass::Of(configuration).symmetry()));
    if (const auto sum = explain::MirrorSum(configuration))
      message.set_mirror_sum(*sum);
  }
  message.set_moves(scene.moves);
  message.set_verdict(VerdictOf(scene.forecast));
  if (scene.forecast && scene.forecast->moves)
    message.set_remaining_moves(*scene.forecast->moves);
}

void FillRules(const explain::Scene& scene, const Algorithm& algorithm,
               const rules::RuleSet* set, v1::Scene& message) {
  for (int i = 0; i < message.robots_size(); ++i) {
    const int rule = scene.robots[i].ruling.rule;
    if (rule == Ruling::kNoRule) continue;
    v1::RuleLocation& location = *message.mutable_robots(i)->mutable_rule();
    location.set_label(set ? set->rules[rule].label : algorithm.Label(rule));
    if (set != nullptr) location.set_line(set->rules[rule].line);
  }
}

void FillPlaces(const Graph& graph, v1::PlayResponse& response) {
  const std::vector<pictures::Point> places = pictures::PlacesOf(graph);
  for (int node = 0; node < graph.nodes(); ++node) {
    v1::PlayResponse::Place& place = *response.add_places();
    place.set_name(graph.NodeName(node));
    place.set_x(places[node].x);
    place.set_y(places[node].y);
    for (int port = 0; port < graph.Ports(node); ++port)
      place.add_neighbours(graph.Neighbour(node, port));
  }
}

}  // namespace

absl::StatusOr<std::optional<uint64_t>> SeedOf(v1::Adversary adversary,
                                               uint64_t seed) {
  if (!v1::Adversary_IsValid(adversary)) {
    return BadInput("adversary is ", adversary,
                    "; it must be ADVERSARY_WORST or ADVERSARY_RANDOM");
  }
  if (adversary == v1::ADVERSARY_RANDOM) return std::optional<uint64_t>(seed);
  if (seed == 0) return std::optional<uint64_t>();
  return BadInput("seed is ", seed, "; only the random adversary takes one");
}

std::vector<check::Pick> PicksIn(const v1::Run::Step& step) {
  std::vector<check::Pick> picks;
  for (const v1::Run::Action& action : step.actions()) {
    const int port = action.move() - v1::MOVE_NORTH;
    const bool by_compass =
        port >= 0 && action.move() <= v1::MOVE_WEST && !action.has_to();
    picks.push_back(
        {action.robot(), action.phase() == v1::Run::Action::PHASE_CRASH,
         by_compass ? MoveThrough(port)
                    : FromWire(action.move()).value_or(Move::kStay),
         action.has_to() ? std::optional(action.to()) : std::nullopt});
  }
  return picks;
}

void FillMatch(const explain::Match::Record& record, const Algorithm& algorithm,
               const rules::AlgorithmFile* file, v1::PlayResponse& response) {
  const Run& run = record.run;
  const rules::RuleSet* const set = file != nullptr ? file->rules() : nullptr;
  *response.mutable_run() = ToWire(run, SIZE_MAX);
  const ViewWriter views(run.ring, run.model, set);
  for (const explain::Scene& scene : record.scenes) {
    v1::Scene& message = *response.add_scenes();
    FillScene(scene, run, views, message);
    if (file != nullptr) FillRules(scene, algorithm, set, message);
  }
  if (run.model.task != Task::kGather) {
    for (int i = 0; i <= std::ssize(run.steps); ++i) {
      for (const int node : explain::SnapshotAt(run, i).positions)
        response.mutable_first_visits()->insert({node, i});
    }
  }
  if (run.ending != Run::Ending::kTruncated) {
    response.set_outcome(
        pictures::Storyboard::Of(response.run()).value().Outcome());
  }
  if (run.model.graph.kind() == Graph::Kind::kListed)
    FillPlaces(run.model.graph, response);
  response.set_actors(ActorsOf(run.model.scheduler));
  response.set_notation(views.notation());
  response.set_guarantee(record.guarantee);
  response.set_undecided_reason(std::string(record.cut_by.message()));
  if (set != nullptr) {
    response.mutable_warnings()->Assign(set->warnings.begin(),
                                        set->warnings.end());
  }
}

void FillClassGraph(Ring ring, const explain::ClassGraph& graph,
                    v1::GraphClassesResponse& response) {
  std::map<Placement, int> index;
  for (const auto& [name, vertex] : graph)
    index.emplace(name, static_cast<int>(index.size()));
  for (const auto& [name, vertex] : graph) {
    v1::GraphClassesResponse::Class& message = *response.add_classes();
    Put(name, *message.mutable_name());
    const Configuration configuration = ConfigurationOf(ring, name);
    for (const int node : configuration.Positions())
      message.add_positions(node);
    if (name.graph.is_ring())
      message.set_symmetry(ToWire(ConfigClass::Of(configuration).symmetry()));
    for (const Placement& next : vertex.successors)
      message.add_successors(index.at(next));
    if (!vertex.forecast) continue;
    message.set_verdict(VerdictOf(vertex.forecast));
    if (vertex.forecast->moves)
      message.set_worst_moves(*vertex.forecast->moves);
  }
}

}  // namespace ringsynth

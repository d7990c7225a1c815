#include "server/rpc/observation_messages.h"

#include "common/model/classes.h"
#include "common/model/observation_text.h"

namespace ringsynth {
namespace {

Placement StartOf(const Run& run) {
  return Placement::Of(run.ring, run.model.graph, run.start.positions,
                       run.start.lights);
}

// Returns the rivals of the start.
template <typename Message>
std::vector<Placement> PutStart(const ServedStrategy& strategy, const Run& run,
                                Message& message) {
  const Placement start = StartOf(run);
  Put(start.Name(run.model.sensor.chirality), message);
  if (run.model.graph.is_ring()) {
    message.set_symmetry(
        ToWire(ConfigClass::Of(LayOut(run.ring, start.gaps)).symmetry()));
  }
  if (strategy.observations() == nullptr) return {};
  auto [outlook, cost, rivals] = strategy.observations()->From(start);
  PutOutlook(Choice{.cost = cost, .outlook = outlook}, message);
  return std::move(rivals);
}

Observation SeenAtStart(const Run& run, int robot) {
  return Observation::Of(run.ring, run.model, run.start.positions,
                         run.start.lights, robot);
}

}  // namespace

absl::Status FillStartRow(const ServedStrategy& strategy, const Run& run,
                          v1::StrategyRow& row) {
  PutStart(strategy, run, row);
  // The moves go with the name of the class, not with the user's reading.
  const Placement name = StartOf(run).Name(run.model.sensor.chirality);
  const Run named =
      Run::From(run.ring, run.model, name.Positions(), name.lights);
  const auto algorithm = strategy.On(run.ring);
  for (int robot = 0; robot < run.ring.robots; ++robot) {
    ASSIGN_OR_RETURN(const Ruling ruling,
                     algorithm->Decide(SeenAtStart(named, robot)));
    row.add_moves(ToWire(ruling.action.move, run.model.graph));
  }
  return absl::OkStatus();
}

absl::Status FillObservations(const ServedStrategy& strategy, const Run& run,
                              v1::ExplainResponse& response) {
  Put(PutStart(strategy, run, response), *response.mutable_rivals());
  const auto algorithm = strategy.On(run.ring);
  for (int i = 0; i < run.ring.robots; ++i) {
    const Observation seen = SeenAtStart(run, i);
    ASSIGN_OR_RETURN(const Ruling ruling, algorithm->Decide(seen));
    v1::ExplainResponse::Robot& robot = *response.add_robots();
    PutAction(strategy, seen, ruling, robot);
    robot.set_new_light(robot.light());
    robot.set_light(LightToWire(seen.light, run.model));
    robot.set_node(run.start.positions[i]);
    robot.set_observation(FormatObservation(seen, run.model));
    robot.set_disoriented(run.model.graph.is_ring()
                              ? Disoriented(run.model.sensor, seen)
                              : robot.ways_size() > 1);
    if (ruling.rule != Ruling::kNoRule)
      robot.set_rule(algorithm->Label(ruling.rule));
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Conclusion> OnStartOf(const ServedStrategy& strategy,
                                         const Run& run) {
  const Placement start = StartOf(run);
  const Configuration configuration = ConfigurationOf(run.ring, start);
  if (const ObservationTable* table = strategy.observations())
    return OnStart(strategy, table->From(start).outlook, configuration);
  ASSIGN_OR_RETURN(const Choice choice, strategy.classes()->In(configuration));
  return OnStart(strategy, choice.outlook, configuration);
}

}  // namespace ringsynth

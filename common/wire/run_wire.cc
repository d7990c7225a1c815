#include "common/wire/run_wire.h"

#include "common/wire/wire.h"

namespace ringsynth {
namespace {

// As in wire.cc, each wire enum lists its twin's values after UNSPECIFIED.
template <typename Wire, typename Enum>
constexpr Wire Twin(Enum value) {
  return static_cast<Wire>(static_cast<int>(value) + 1);
}

static_assert(Twin<v1::Run::Ending>(Run::Ending::kCollision) ==
              v1::Run::Ending_MAX);
static_assert(Twin<v1::Run::Action::Phase>(Run::Event::Phase::kCrash) ==
              v1::Run::Action::Phase_MAX);
static_assert(Twin<v1::Run::Violation::Kind>(Run::Violation::Kind::kSwap) ==
              v1::Run::Violation::Kind_MAX);

void FillViolation(const Run::Violation& violation,
                   v1::Run::Violation& message) {
  message.set_kind(Twin<v1::Run::Violation::Kind>(violation.kind));
  if (violation.node) message.set_node(*violation.node);
  message.mutable_robots()->Assign(violation.robots.begin(),
                                   violation.robots.end());
}

void FillStep(const Run& run, const Run::Snapshot& before,
              const Run::Step& step, v1::Run::Step& message) {
  const Graph& graph = run.model.graph;
  for (const Run::Event& event : step.events)
    *message.add_actions() =
        ToWire(event, run.model, before.positions[event.robot]);
  const Run::Snapshot& after = step.after;
  message.mutable_positions()->Assign(after.positions.begin(),
                                      after.positions.end());
  for (size_t i = 0; i < after.pending.size(); ++i) {
    message.add_pending(ToWire(after.pending[i], graph));
    if (graph.is_ring()) continue;
    message.add_pending_to(
        graph.After(run.ring, after.positions[i], Direction(after.pending[i])));
  }
  message.set_lights(Letters(after.lights));
  message.set_pending_lights(Letters(after.pending_lights));
}

}  // namespace

v1::Run::Action ToWire(const Run::Event& event, const Model& model, int node) {
  v1::Run::Action action;
  action.set_robot(event.robot);
  action.set_phase(Twin<v1::Run::Action::Phase>(event.phase));
  action.set_move(ToWire(event.move, model.graph));
  if (HasPort(event.move))
    action.set_to(model.graph.Neighbour(node, PortOf(event.move)));
  action.set_disoriented(event.disoriented);
  action.set_rule(event.rule);
  if (model.colours > 1) action.set_light(Letters({event.light}));
  return action;
}

v1::Run ToWire(const Run& run, size_t most_bytes) {
  v1::Run message;
  message.set_nodes(run.ring.nodes);
  message.set_scheduler(ToWire(run.model.scheduler));
  message.mutable_start()->Assign(run.start.positions.begin(),
                                  run.start.positions.end());
  message.set_task(ToWire(run.model.task));
  message.set_start_lights(Letters(run.start.lights));
  if (run.violation)
    FillViolation(*run.violation, *message.mutable_violation());
  if (!run.model.graph.is_ring()) message.set_graph(run.model.graph.Name());
  size_t bytes = 0;
  const Run::Snapshot* before = &run.start;
  for (const Run::Step& step : run.steps) {
    if (bytes > most_bytes) {
      message.set_ending(v1::Run::ENDING_TRUNCATED);
      return message;
    }
    v1::Run::Step& added = *message.add_steps();
    FillStep(run, *std::exchange(before, &step.after), step, added);
    bytes += added.ByteSizeLong();
  }
  message.set_ending(Twin<v1::Run::Ending>(run.ending));
  if (run.loop) {
    message.set_loop_start(run.loop->start);
    message.set_loop_rotation(run.loop->rotation);
  }
  return message;
}

}  // namespace ringsynth

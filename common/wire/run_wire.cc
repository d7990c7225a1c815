#include "common/wire/run_wire.h"

#include "common/wire/wire.h"

namespace ringsynth {
namespace {

// As in wire.cc, each wire enum lists its twin's values after UNSPECIFIED.
template <typename Wire, typename Enum>
constexpr Wire Twin(Enum value) {
  return static_cast<Wire>(static_cast<int>(value) + 1);
}

void FillStep(const Run::Step& step, v1::Run::Step& message) {
  for (const Run::Event& event : step.events) {
    v1::Run::Action& action = *message.add_actions();
    action.set_robot(event.robot);
    action.set_phase(Twin<v1::Run::Action::Phase>(event.phase));
    action.set_move(ToWire(event.move));
    action.set_disoriented(event.disoriented);
    action.set_rule(event.rule);
  }
  const Run::Snapshot& after = step.after;
  message.mutable_positions()->Assign(after.positions.begin(),
                                      after.positions.end());
  for (const Move move : after.pending) message.add_pending(ToWire(move));
}

}  // namespace

v1::Run ToWire(const Run& run, size_t most_bytes) {
  v1::Run message;
  message.set_nodes(run.ring.nodes);
  message.set_scheduler(ToWire(run.model.scheduler));
  message.mutable_start()->Assign(run.start.positions.begin(),
                                  run.start.positions.end());
  size_t bytes = 0;
  for (const Run::Step& step : run.steps) {
    if (bytes > most_bytes) {
      message.set_ending(v1::Run::ENDING_TRUNCATED);
      return message;
    }
    v1::Run::Step& added = *message.add_steps();
    FillStep(step, added);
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

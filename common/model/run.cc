#include "common/model/run.h"

#include <utility>

namespace ringsynth {

Run Run::From(Ring ring, const Model& model, std::vector<int> positions,
              std::vector<Colour> lights) {
  lights.resize(model.colours > 1 ? ring.robots : 0);
  Run run{ring, model, {.positions = std::move(positions), .lights = lights}};
  if (model.scheduler == Scheduler::kAsync) {
    run.start.pending.resize(ring.robots, Move::kStay);
    run.start.pending_lights = std::move(lights);
  }
  return run;
}

void Run::Append(std::vector<Event> events) {
  Snapshot after = now();
  for (const Event& event : events) {
    const int robot = event.robot;
    // A field that the model lacks is empty.
    const auto set = [&](auto& field, auto value) {
      if (!field.empty()) field[robot] = value;
    };
    int& node = after.positions[robot];
    switch (event.phase) {
      case Event::Phase::kLookAndMove:
        set(after.lights, event.light);
        node = model.graph.After(ring, node, Direction(event.move));
        break;
      case Event::Phase::kLook:
        set(after.pending, event.move);
        set(after.pending_lights, event.light);
        break;
      case Event::Phase::kLight:
        set(after.lights, event.light);
        break;
      case Event::Phase::kMove:
        set(after.pending, Move::kStay);
        node = model.graph.After(ring, node, Direction(event.move));
        break;
      case Event::Phase::kCrash:
        set(after.pending, Move::kStay);
        if (!after.lights.empty()) {
          set(after.pending_lights, after.lights[robot]);
        }
        break;
    }
  }
  steps.push_back({std::move(events), std::move(after)});
}

}  // namespace ringsynth

#include "server/explain/class_graph.h"

#include "common/base/units.h"

namespace ringsynth::explain {
namespace {

// Each holds a name, and no budget counts those.
constexpr int64_t kMostArrows = 500'000;

Placement NameOf(const Problem& problem, const check::State& state) {
  std::vector<int> positions;
  std::vector<Colour> lights;
  for (const check::Robot& robot : state.robots) {
    positions.push_back(robot.node);
    lights.push_back(robot.light);
  }
  return Placement::Of(problem.ring, problem.model.graph, positions, lights)
      .Name(problem.model.sensor.chirality);
}

}  // namespace

absl::StatusOr<ClassGraph> GraphClasses(const Problem& problem,
                                        const Algorithm& algorithm,
                                        check::Starts starts,
                                        size_t most_classes, Limits limits) {
  check::StateGraph states(problem.ring, problem.model, algorithm,
                           std::move(limits));
  ClassGraph graph;
  int64_t arrows = 0;
  const auto fits = [&] {
    if (arrows > kMostArrows) {
      return OverLimit("the graph has more than the limit of ",
                       Counted(kMostArrows, "arrow"));
    }
    if (graph.size() <= most_classes) return states.budget().Poll();
    return OverLimit("the graph has more than the limit of ",
                     Counted(most_classes, "class", "classes"));
  };
  RETURN_IF_ERROR(starts([&](const check::Start& start) -> absl::Status {
    ASSIGN_OR_RETURN(const check::Id id,
                     states.Explore(start.configuration, start.lights));
    graph[NameOf(problem, states.StateOf(id))].forecast =
        Forecast::At(states, id);
    return fits();
  }));
  for (check::Id id = 0; id < states.size(); ++id) {
    const check::State state = states.StateOf(id);
    const Placement name = NameOf(problem, state);
    ClassVertex& vertex = graph[name];
    RETURN_IF_ERROR(fits());
    if (states.stepper().goal().Struck(state)) continue;
    const auto add = [&](const check::Step& step) {
      if (Placement next = NameOf(problem, step.next); next != name)
        arrows += vertex.successors.insert(std::move(next)).second;
      return fits();
    };
    RETURN_IF_ERROR(states.stepper().ForEachStep(state, add).status());
  }
  return graph;
}

}  // namespace ringsynth::explain

// What must hold of any graph that a parser gives.
#pragma once

#include "common/model/graph_text.h"
#include "common/model/observation_text.h"
#include "common/model/placement.h"
#include "tests/fuzz/checks.h"

namespace ringsynth {

// Its name means the same wherever users may write it.
inline void CheckNodeNamed(const Graph& graph, int node) {
  const std::string name = graph.NodeName(node);
  RINGSYNTH_CHECK(graph.NodeNamed(name).value() == node);
  const Ring ring{1, graph.nodes()};
  RINGSYNTH_CHECK(NamedPlacement::Parse("@" + name)->On(ring, graph).value() ==
                  std::vector{node});
  const Model model{.graph = graph};
  const Observation seen = Observation::Of(ring, model, {node}, {}, 0);
  RINGSYNTH_CHECK(
      ParseObservation(FormatObservation(seen, model), ring, model).value() ==
      seen);
}

inline void CheckGraph(const Graph& graph) {
  RINGSYNTH_CHECK(ParseGraphs({graph.Name()}).value() == std::vector{graph});
  for (const int node : {0, graph.nodes() / 2, graph.nodes() - 1}) {
    CheckNodeNamed(graph, node);
    const Graph::Frame frame = graph.FramesAt(node, false).back();
    for (int port = 0; port < graph.Ports(node); ++port) {
      const int next = graph.Neighbour(node, port);
      if (next == Graph::kWall) continue;
      RINGSYNTH_CHECK(graph.Distance(next, node) == 1);
      RINGSYNTH_CHECK(graph.Neighbour(graph.Map(frame, node),
                                      graph.MapPort(frame, node, port)) ==
                      graph.Map(frame, next));
    }
  }
}

inline void CheckGraphs(const absl::StatusOr<std::vector<Graph>>& graphs) {
  if (!graphs.ok()) return rules::CheckRefusalOrLimit(graphs.status());
  if (graphs->empty()) return;
  CheckGraph(graphs->front());
  CheckGraph(graphs->back());
}

}  // namespace ringsynth

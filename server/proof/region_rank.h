// Ranks that fall along every edge of a graph of regions.
#pragma once

#include <vector>

#include "server/proof/region_graph.h"

namespace ringsynth::proof {

// The edges of a strongly connected part of the graph.
using Component = std::vector<int>;

// Sets the regions' ranks, and returns the components that defy it.
//
// A step adds a constant vector to the gaps. So in each component it seeks
// weights under which no cycle gains and some cycle loses, drops the edges that
// lose, and goes on with the components of the rest.
absl::StatusOr<std::vector<Component>> RankRegions(RegionGraph& graph,
                                                   Budget& budget);

// By arithmetic alone, whatever the gaps.
bool RankFalls(const RegionGraph& graph, const RegionGraph::Edge& edge);

}  // namespace ringsynth::proof

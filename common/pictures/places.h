// Where to draw the nodes of a graph that is given by its edges.
#pragma once

#include <vector>

#include "common/model/graph.h"
#include "common/pictures/shapes.h"

namespace ringsynth::pictures {

// By node, about the origin and from -1 to 1. It depends on the graph alone.
std::vector<Point> PlacesOf(const Graph& graph);

// The least distance between two of them.
double Closest(const std::vector<Point>& places);

}  // namespace ringsynth::pictures

// A run as a diagram: the ring is cut open before node 0, time runs down, and
// each robot draws a line.
#pragma once

#include <algorithm>

#include "common/pictures/legend.h"
#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// Beyond this, a move is under a point wide.
inline constexpr int kMostDiagramNodes = 300;

// What TeX's memory holds.
inline size_t MostDiagramScenes(Ring ring) {
  return std::min(1001, 10'000 / ring.robots);
}

// Adds all scenes below what the sheet has, as close as `height` demands.
Detail AddSpaceTime(const Storyboard& board, bool captions, double height,
                    Drawing& sheet);

}  // namespace ringsynth::pictures

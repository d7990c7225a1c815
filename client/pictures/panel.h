#pragma once

#include "client/pictures/shapes.h"
#include "client/pictures/storyboard.h"

namespace ringsynth::pictures {

// The side of the square that a ring and its towers fit in.
inline constexpr double kPanelSide = 240;

// One scene as a ring, with node 0 at the top and forward clockwise.
void DrawPanel(const Storyboard& board, const Scene& scene, Point centre,
               std::vector<Shape>& shapes);

}  // namespace ringsynth::pictures

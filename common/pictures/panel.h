// One scene as a ring, with node 0 at the top and forward clockwise.
#pragma once

#include <algorithm>

#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// What the board's rings need, so that all have one size. Labels do not shrink.
struct PanelRoom {
  static PanelRoom For(const Storyboard& board);

  double least_side() const { return 2 * (least_radius + margin); }
  // With room for more node numbers.
  double usual_side() const {
    return 2 * (std::max(least_radius, 42.0) + margin);
  }
  double RadiusIn(double side) const { return side / 2 - margin; }

  double least_radius;
  double margin;  // For what stands outside the ring.
};

// Whether some ring has the lengths of its gaps in place of its nodes.
bool WritesGaps(const Storyboard& board);

void DrawPanel(const Storyboard& board, const Scene& scene, Point centre,
               double radius, Drawing& drawing);

}  // namespace ringsynth::pictures

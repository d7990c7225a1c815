// One scene. A ring has node 0 at the top, and forward is clockwise.
#pragma once

#include <algorithm>

#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// What the board's panels need, so that all have one size. Labels do not
// shrink. A radius is half the width of the ring or graph.
struct PanelRoom {
  static PanelRoom For(const Storyboard& board);

  double least_side() const { return 2 * (least_radius + margin); }
  // With room for more node numbers.
  double usual_side() const { return 2 * (usual_radius + margin); }
  double RadiusIn(double side) const { return side / 2 - margin; }
  double HalfHeight(double radius) const { return radius * aspect + headroom; }

  double least_radius;
  double usual_radius;
  double most_radius;
  // For what stands outside: at the sides, and above and below.
  double margin;
  double headroom;
  double aspect = 1;          // Height over width.
  std::vector<Point> places;  // Of a listed graph.
};

// Whether some ring has the lengths of its gaps in place of its nodes.
bool WritesGaps(const Storyboard& board);

void DrawPanel(const Storyboard& board, const Scene& scene,
               const PanelRoom& room, Point centre, double radius,
               Drawing& drawing);

}  // namespace ringsynth::pictures

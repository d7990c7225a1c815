// The robots of one node, as signs in a row that leads out of the ring.
#pragma once

#include "absl/functional/function_ref.h"
#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// `at` gives the point at a distance from the node. Returns the distance at
// which the signs end.
double DrawTower(const Stack& stack, absl::FunctionRef<Point(double)> at,
                 Drawing& drawing);

// "×3"; with lights "aab", or "5a2b" for many.
std::string TowerText(const Stack& stack);

// That text in a box, where a row has no room.
void DrawTowerBox(const Stack& stack, Point at, Drawing& drawing);

}  // namespace ringsynth::pictures

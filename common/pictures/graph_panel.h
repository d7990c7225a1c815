// One scene on a graph that is no ring. A lattice has node 0 at the top left.
#pragma once

#include "common/pictures/panel.h"

namespace ringsynth::pictures {

// Fails for a lattice that is too large to draw.
absl::Status CheckPanelSize(const Graph& graph);

// The nodes and edges that one panel draws.
int64_t PanelWeight(const Graph& graph);

PanelRoom GraphRoom(const Storyboard& board);

void DrawGraph(const Storyboard& board, const Scene& scene,
               const PanelRoom& room, Point centre, double radius,
               Drawing& drawing);

}  // namespace ringsynth::pictures

// Gathering in as few rounds as the farthest robot allows.
#pragma once

#include "server/solution/class_table.h"

namespace ringsynth {

// How far the farthest robot must go, if `widest` edges are the longest way
// from one robot to the next: half of the rest of the ring.
constexpr int Radius(int nodes, int widest) { return (nodes - widest + 1) / 2; }

int Radius(const Configuration& configuration);

// True if the class is rigid, or if its axis runs through a widest gap and
// through a node in the middle of the robots.
bool TightInRounds(const ConfigClass& of);

// For a tight class.
Choice FewestRounds(const ConfigClass& of);

}  // namespace ringsynth

#include "server/engines/exact/axis_bound.h"

#include <algorithm>

#include "server/engines/exact/tight.h"

namespace ringsynth {

AxisBound::AxisBound(Objective objective, const ConfigClass& of)
    : objective_(objective), rep_(of.rep()) {
  for (int i = 0; i < rep_.tower_count(); ++i) {
    if (of.Twin(i) == i && rep_.towers()[i].robots % 2 != 0) return;
  }
  // The axis passes halfway between node 0 and its twin, either way round.
  const int twin = rep_.towers()[of.Twin(0).value()].node;
  for (const int twice : {twin, twin + rep_.ring().nodes}) {
    if (twice % 2 == 0) nodes_.push_back(twice / 2);
  }
}

int64_t AxisBound::Now() const {
  return After(Decision(rep_.tower_count(), Move::kStay));
}

int64_t AxisBound::After(const Decision& decision) const {
  if (nodes_.empty()) return 0;
  int64_t least = INT64_MAX;
  for (const int node : nodes_) least = std::min(least, Reach(node, decision));
  return FullStepCost(objective_, rep_, decision) + least;
}

// The cost of bringing all robots to `node` once they have made their step.
int64_t AxisBound::Reach(int node, const Decision& decision) const {
  const Ring ring = rep_.ring();
  int64_t total = 0;
  int farthest = 0;
  for (int i = 0; i < rep_.tower_count(); ++i) {
    const Tower& tower = rep_.towers()[i];
    // A tower on the axis ends equally far from `node` whichever way it goes.
    const int step = decision[i] == Move::kEither ? 1 : Direction(decision[i]);
    const int distance = ring.Distance(ring.Wrap(tower.node + step), node);
    total += int64_t{tower.robots} * distance;
    farthest = std::max(farthest, distance);
  }
  return objective_ == Objective::kMoves ? total : farthest;
}

int64_t OpenBound(Objective objective, const ConfigClass& of) {
  return std::max(LowerBound(objective, of.rep()),
                  AxisBound(objective, of).Now());
}

int FullStepCost(Objective objective, const Configuration& configuration,
                 const Decision& decision) {
  int movers = 0;
  for (int i = 0; i < configuration.tower_count(); ++i) {
    if (decision[i] != Move::kStay) movers += configuration.towers()[i].robots;
  }
  return objective == Objective::kMoves ? movers : std::min(movers, 1);
}

}  // namespace ringsynth

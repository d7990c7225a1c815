#include "server/engines/table_free/follower.h"

#include <algorithm>

#include "server/engines/table_free/cases.h"
#include "server/engines/table_free/steps.h"

namespace ringsynth::table_free {
namespace {

// Whether this robot follows in this direction. `stacked` says that the class
// has one stack, and otherwise it has none.
std::optional<Follower> Following(const Configuration& rep, int tower,
                                  int inward, bool stacked) {
  const Ring ring = rep.ring();
  const auto ahead = [&](int i) {
    return inward > 0 ? rep.Next(i) : rep.Previous(i);
  };
  const auto behind = [&](int i) {
    return inward > 0 ? rep.Previous(i) : rep.Next(i);
  };
  const auto node = [&](int i) { return rep.towers()[i].node; };
  const Tower& next = rep.towers()[ahead(tower)];
  if (IsStacked(next) != stacked) return std::nullopt;
  // A stack of odd height has the leader in it.
  const int leader = next.robots % 2 == 1 ? ahead(tower) : ahead(ahead(tower));
  const int span = ring.Wrap((node(leader) - node(tower)) * inward);
  const int goal = ring.Wrap(node(tower) + inward * ((span + 1) / 2));
  if (span % 2 == 0 || (stacked && goal != next.node)) return std::nullopt;
  for (int i = behind(tower), j = ahead(leader); j != tower;
       i = behind(i), j = ahead(j)) {
    if (ring.Wrap(node(i) - goal) != ring.Wrap(goal - node(j)))
      return std::nullopt;
  }
  if (!IsBetterEnd(ring, TotalDistance(rep, goal) + 1)) return std::nullopt;
  return Follower{tower, inward, goal, stacked};
}

}  // namespace

std::optional<Follower> Follower::Of(const ConfigClass& of) {
  const Configuration& rep = of.rep();
  if (!HasFollowers(rep.ring()) || of.symmetry() != Symmetry::kRigid)
    return std::nullopt;
  const auto stacks = std::ranges::count_if(rep.towers(), IsStacked);
  if (stacks > 1) return std::nullopt;
  std::optional<Follower> only;
  for (int tower = 0; tower < rep.tower_count(); ++tower) {
    for (const int inward : {1, -1}) {
      const auto found = Following(rep, tower, inward, stacks == 1);
      if (!found) continue;
      if (only) return std::nullopt;
      only = found;
    }
  }
  return only;
}

std::optional<Decision> Follower::SafeStep(const Configuration& rep,
                                           const Weber& weber) const {
  for (const int direction : {inward, -inward}) {
    if (Approached(rep, weber, tower, direction) == 0) continue;
    Towers towers = rep.towers();
    towers[tower].node = rep.ring().Wrap(towers[tower].node + direction);
    if (IsSafe(ConfigClass::Of({rep.ring(), std::move(towers)})))
      return StepOf(rep, tower, direction);
  }
  return std::nullopt;
}

}  // namespace ringsynth::table_free

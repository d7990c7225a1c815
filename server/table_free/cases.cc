#include "server/table_free/cases.h"

#include <algorithm>

namespace ringsynth::table_free {
namespace {

bool HasSingledOutRobot(const ConfigClass& of) {
  for (int tower = 0; tower < of.rep().tower_count(); ++tower) {
    if (IsSingledOut(of, tower)) return true;
  }
  return false;
}

// All Weber nodes are in a half ring that starts on `node`.
bool IsBesideWeberNodes(const Configuration& configuration, const Weber& weber,
                        int node) {
  const Ring ring = configuration.ring();
  const auto all_lie = [&](int direction) {
    return std::ranges::all_of(weber.towers, [&](int tower) {
      return Approaches(ring, ring.Wrap(node - direction), direction,
                        configuration.towers()[tower].node);
    });
  };
  return all_lie(1) || all_lie(-1);
}

}  // namespace

std::optional<Plateau> Plateau::Of(const Configuration& configuration,
                                   const Weber& weber) {
  if (weber.towers.size() != 2) return std::nullopt;
  const Ring ring = configuration.ring();
  for (int end = 0; end < 2; ++end) {
    const int first = weber.towers[end];
    const int last = weber.towers[1 - end];
    const int length = configuration.EdgesAfter(first);
    const int inside = ring.Wrap(configuration.towers()[first].node + 1);
    if (configuration.Next(first) == last && 2 * length < ring.nodes &&
        TotalDistance(configuration, inside) == weber.bound) {
      return Plateau{first, last, length};
    }
  }
  return std::nullopt;
}

bool Plateau::Closes(const ConfigClass& of) const {
  const Towers& towers = of.rep().towers();
  const int stacked = IsStacked(towers[first]) + IsStacked(towers[last]);
  if (stacked > 0) return stacked == 1;
  return towers.size() > 2 &&
         (length % 2 == 0 || of.symmetry() == Symmetry::kRigid);
}

bool IsSingledOut(const ConfigClass& of, int tower) {
  return !IsStacked(of.rep().towers()[tower]) &&
         (of.symmetry() == Symmetry::kRigid || of.Twin(tower) == tower);
}

bool IsSafe(const ConfigClass& of) {
  const Configuration& rep = of.rep();
  const auto stacks = std::ranges::count_if(rep.towers(), IsStacked);
  if (stacks == 0 && HasSingledOutRobot(of)) return true;
  const Weber weber = Weber::Of(rep);
  if (weber.unique()) return true;
  const std::optional<Plateau> plateau = Plateau::Of(rep, weber);
  if (plateau && plateau->Closes(of)) return true;
  return stacks == 1 &&
         IsBesideWeberNodes(
             rep, weber, std::ranges::find_if(rep.towers(), IsStacked)->node);
}

}  // namespace ringsynth::table_free

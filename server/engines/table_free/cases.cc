#include "server/engines/table_free/cases.h"

#include <algorithm>
#include <climits>

namespace ringsynth::table_free {
namespace {

bool HasSingledOutRobot(const ConfigClass& of) {
  for (int tower = 0; tower < of.rep().tower_count(); ++tower) {
    if (IsSingledOut(of, tower)) return true;
  }
  return false;
}

// A half ring holds first all stacks, and then all Weber nodes.
bool StacksAreBesideWeberNodes(const Configuration& configuration,
                               const Weber& weber) {
  const Ring ring = configuration.ring();
  const int half = ring.nodes / 2;
  const int origin = configuration.towers()[weber.towers[0]].node;
  // Offsets from a Weber node keep their order within any half ring round it.
  struct Span {
    int low = INT_MAX;
    int high = INT_MIN;
  };
  const auto widen = [&](Span& span, const Tower& tower) {
    const int offset = ring.Wrap(tower.node - origin + half) - half;
    span = {std::min(span.low, offset), std::max(span.high, offset)};
  };
  Span stacks;
  Span weber_nodes;
  for (const Tower& tower : configuration.towers()) {
    if (IsStacked(tower)) widen(stacks, tower);
  }
  for (const int tower : weber.towers)
    widen(weber_nodes, configuration.towers()[tower]);
  const auto in_order = [&](const Span& a, const Span& b) {
    return a.high <= b.low && b.high - a.low < half;
  };
  return in_order(stacks, weber_nodes) || in_order(weber_nodes, stacks);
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
  const bool stacked = std::ranges::any_of(rep.towers(), IsStacked);
  if (!stacked && HasSingledOutRobot(of)) return true;
  const Weber weber = Weber::Of(rep);
  if (weber.unique()) return true;
  const std::optional<Plateau> plateau = Plateau::Of(rep, weber);
  if (plateau && plateau->Closes(of)) return true;
  return stacked && StacksAreBesideWeberNodes(rep, weber);
}

}  // namespace ringsynth::table_free

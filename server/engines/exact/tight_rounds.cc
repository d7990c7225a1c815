#include "server/engines/exact/tight_rounds.h"

#include <algorithm>

namespace ringsynth {
namespace {

int Widest(const Configuration& configuration) {
  int widest = 0;
  for (int i = 0; i < configuration.tower_count(); ++i) {
    widest = std::max(widest, configuration.EdgesAfter(i));
  }
  return widest;
}

// The tower before the first widest gap that the robots can agree to widen.
std::optional<int> GapToWiden(const ConfigClass& of) {
  const Configuration& rep = of.rep();
  const int widest = Widest(rep);
  const bool has_middle = (rep.ring().nodes - widest) % 2 == 0;
  for (int i = 0; i < rep.tower_count(); ++i) {
    if (rep.EdgesAfter(i) == widest &&
        (of.symmetry() == Symmetry::kRigid ||
         (has_middle && of.Twin(i) == rep.Next(i)))) {
      return i;
    }
  }
  return std::nullopt;
}

}  // namespace

int Radius(const Configuration& configuration) {
  return Radius(configuration.ring().nodes, Widest(configuration));
}

bool TightInRounds(const ConfigClass& of) {
  return of.symmetry() == Symmetry::kRigid || GapToWiden(of).has_value();
}

Choice FewestRounds(const ConfigClass& of) {
  const Configuration& rep = of.rep();
  Decision decision(rep.tower_count(), Move::kStay);
  if (rep.gathered()) return {0, decision};
  const int before = GapToWiden(of).value();
  decision[before] = Move::kBackward;
  // With an odd span, one end goes alone, and then there is a middle node.
  if ((rep.ring().nodes - rep.EdgesAfter(before)) % 2 == 0) {
    decision[rep.Next(before)] = Move::kForward;
  }
  return {Radius(rep), decision};
}

}  // namespace ringsynth

#include "server/engines/exact/tight_moves.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/step.h"
#include "common/model/tuple.h"
#include "server/engines/exact/weber.h"

namespace ringsynth {
namespace {

// Whether a step from `from` comes nearer to `to`.
bool Approaches(Ring ring, int from, Move move, int to) {
  const int edges = ring.Wrap(move == Move::kForward ? to - from : from - to);
  return edges > 0 && 2 * edges <= ring.nodes;
}

// If the Weber nodes are just the way from one tower to the next, and it has a
// middle node, the first of the two towers.
std::optional<int> EvenPlateau(const Configuration& configuration,
                               const Weber& weber) {
  if (weber.towers.size() != 2) return std::nullopt;
  const Ring ring = configuration.ring();
  for (const int side : {0, 1}) {
    const int first = weber.towers[side];
    const int edges = configuration.EdgesAfter(first);
    if (configuration.Next(first) != weber.towers[1 - side] || edges % 2 != 0 ||
        2 * edges >= ring.nodes) {
      continue;
    }
    const int middle = configuration.towers()[first].node + edges / 2;
    if (TotalDistance(configuration, ring.Wrap(middle)) == weber.bound) {
      return first;
    }
  }
  return std::nullopt;
}

bool TightWhateverItsAxis(const Configuration& configuration,
                          const Weber& weber, Scheduler scheduler) {
  // Under SSYNC, two towers alone stay symmetric when only one of them moves.
  return weber.unique() ||
         (EvenPlateau(configuration, weber) &&
          (AllAct(scheduler) || configuration.tower_count() > 2));
}

Decision AllToward(const ConfigClass& of, int target) {
  const Configuration& rep = of.rep();
  const int node = rep.towers()[target].node;
  Decision decision(rep.tower_count(), Move::kStay);
  for (int i = 0; i < rep.tower_count(); ++i) {
    if (i == target) continue;
    const bool ahead =
        Approaches(rep.ring(), rep.towers()[i].node, Move::kForward, node);
    decision[i] = of.Twin(i) == i ? Move::kEither
                  : ahead         ? Move::kForward
                                  : Move::kBackward;
  }
  return decision;
}

// Whether the step approaches some Weber nodes but not all.
bool Narrows(const Configuration& configuration, const Weber& weber, int tower,
             Move move) {
  const Towers& towers = configuration.towers();
  const auto approached = std::ranges::count_if(weber.towers, [&](int target) {
    return Approaches(configuration.ring(), towers[tower].node, move,
                      towers[target].node);
  });
  return approached > 0 && approached < std::ssize(weber.towers);
}

bool StaysTight(const Configuration& configuration, const Decision& decision) {
  // SSYNC's outcomes include FSYNC's.
  return ForEachOutcome(
      configuration, decision, Scheduler::kSsync, [](const Outcome& outcome) {
        const Configuration& next = outcome.next;
        return TightWhateverItsAxis(next, Weber::Of(next), Scheduler::kSsync) ||
               ConfigClass::Of(next).symmetry() == Symmetry::kRigid;
      });
}

absl::StatusOr<Choice> FirstNarrowingStep(const Configuration& rigid,
                                          const Weber& weber) {
  Decision decision(rigid.tower_count(), Move::kStay);
  for (int tower = 0; tower < rigid.tower_count(); ++tower) {
    for (const Move move : {Move::kForward, Move::kBackward}) {
      if (!Narrows(rigid, weber, tower, move)) continue;
      decision[tower] = move;
      if (StaysTight(rigid, decision)) return Choice{weber.bound, decision};
      decision[tower] = Move::kStay;
    }
  }
  return absl::InternalError(absl::StrCat(
      "the rigid class ", BriefTuple(rigid.Gaps()),
      " has no narrowing step, against the proof; please report this"));
}

}  // namespace

bool TightInMoves(const ConfigClass& of, Scheduler scheduler) {
  return of.symmetry() == Symmetry::kRigid ||
         TightWhateverItsAxis(of.rep(), Weber::Of(of.rep()), scheduler);
}

absl::StatusOr<Choice> FewestMoves(const ConfigClass& of) {
  const Configuration& rep = of.rep();
  const Weber weber = Weber::Of(rep);
  if (weber.unique())
    return Choice{weber.bound, AllToward(of, weber.towers[0])};
  if (of.symmetry() == Symmetry::kRigid) return FirstNarrowingStep(rep, weber);

  const int first = EvenPlateau(rep, weber).value();
  Decision decision(rep.tower_count(), Move::kStay);
  decision[first] = Move::kForward;
  decision[rep.Next(first)] = Move::kBackward;
  return Choice{weber.bound, decision};
}

}  // namespace ringsynth

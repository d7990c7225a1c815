#include "server/table_free/table_free.h"

#include "server/table_free/cases.h"
#include "server/table_free/follower.h"
#include "server/table_free/four_robots.h"
#include "server/table_free/steps.h"
#include "server/table_free/synchronous.h"
#include "server/table_free/walk.h"

namespace ringsynth {
namespace table_free {
namespace {

// The version of the rules, in the id. A test holds them to a digest, and the
// CLI's C header says the same in C.
constexpr int kRules = 1;

Decision AllStepToward(const ConfigClass& of, int target) {
  const Configuration& rep = of.rep();
  Decision decision(rep.tower_count(), Move::kStay);
  for (int i = 0; i < rep.tower_count(); ++i) {
    const int node = rep.towers()[i].node;
    if (node == target) continue;
    decision[i] = of.Twin(i) == i                           ? Move::kEither
                  : Approaches(rep.ring(), node, 1, target) ? Move::kForward
                                                            : Move::kBackward;
  }
  return decision;
}

// Both ends go only if they are twins. If one has gone, the other has the
// narrower gap behind it and the length is odd, so its pending move is due.
Decision Close(const ConfigClass& of, const Plateau& plateau) {
  const Configuration& rep = of.rep();
  bool first = rep.towers()[plateau.first].robots == 1;
  bool last = rep.towers()[plateau.last].robots == 1;
  if (first && last) {
    const int wider = rep.EdgesAfter(rep.Previous(plateau.first)) -
                      rep.EdgesAfter(plateau.last);
    const bool even = plateau.length % 2 == 0;
    first = even ? wider >= 0 : wider <= 0;
    last = !first || of.symmetry() != Symmetry::kRigid;
  }
  return Converge(rep, first ? plateau.first : -1, last ? plateau.last : -1);
}

std::optional<Decision> WhateverIsPending(const ConfigClass& of,
                                          const Weber& weber) {
  const Configuration& rep = of.rep();
  if (weber.unique())
    return AllStepToward(of, rep.towers()[weber.towers[0]].node);
  // Its move may be pending, so nobody else may have one.
  if (const std::optional<Follower> follower = Follower::Of(of)) {
    std::optional<Decision> step = follower->SafeStep(rep, weber);
    if (step || follower->to_stack) return step;
  }
  const std::optional<Plateau> plateau = Plateau::Of(rep, weber);
  if (plateau && plateau->Closes(of)) return Close(of, *plateau);
  // Nobody else moves, so nothing is pending once this robot has.
  return FirstNarrowingStep(
      of, weber, [&](int tower) { return IsSingledOut(of, tower); }, IsSafe);
}

}  // namespace
}  // namespace table_free

absl::StatusOr<Choice> TableFree::InClass(const ConfigClass& of) const {
  if (problem_.starts.chosen()) return table_free::ByFourRobotRules(of);
  if (LostBySymmetry(of.symmetry())) return Choice::Lost(of.rep());
  const Weber weber = Weber::Of(of.rep());
  if (auto decision = table_free::WhateverIsPending(of, weber))
    return Choice{weber.bound, *std::move(decision)};
  const Scheduler scheduler = problem_.model.scheduler;
  if (scheduler != Scheduler::kAsync) {
    if (auto choice = table_free::WithoutPendingMoves(of, weber))
      return *std::move(choice);
  }
  if (auto choice = table_free::WalkToTheAxis(of, weber, scheduler))
    return *std::move(choice);
  Choice open = Choice::Lost(of.rep());
  open.outlook = Outlook::kUndecided;
  return open;
}

std::string TableFree::id() const {
  if (problem_.starts.chosen())
    return absl::StrCat(problem_.Key(), "-r", table_free::kFourRobotRules);
  return absl::StrCat(problem_.Key(), "-f", table_free::kRules);
}

}  // namespace ringsynth

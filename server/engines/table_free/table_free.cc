#include "server/engines/table_free/table_free.h"

#include "server/engines/table_free/cases.h"
#include "server/engines/table_free/follower.h"
#include "server/engines/table_free/four_robots.h"
#include "server/engines/table_free/steps.h"
#include "server/engines/table_free/synchronous.h"
#include "server/engines/table_free/walk.h"

namespace ringsynth {
namespace table_free {
namespace {

// The version of the rules, in the id. A test holds them to a digest, and the
// C header says the same in C.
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
  if (problem().starts.chosen()) return table_free::ByFourRobotRules(of);
  if (LostBySymmetry(of.symmetry())) return Choice::Lost(of.rep());
  const Weber weber = Weber::Of(of.rep());
  if (auto decision = table_free::WhateverIsPending(of, weber))
    return Choice{weber.bound, *std::move(decision)};
  const Scheduler scheduler = problem().model.scheduler;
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

TableFree::TableFree(Problem problem)
    : Solution({std::move(problem), Engine::kTableFree}) {
  id_ = key_.problem.starts.chosen()
            ? absl::StrCat(key_.Text(), "-r", table_free::kFourRobotRules)
            : absl::StrCat(key_.Text(), "-f", table_free::kRules);
}

// For a named set, by docs/theory/table-free-proof.md and
// docs/results/four-robots.md.
bool TableFree::Serves(const StartSet& starts) const {
  using enum StartSet::Filter::Shape;
  const Ring ring = problem().ring;
  if (starts.listed()) {
    return std::ranges::all_of(starts.names(), [&](const auto& gaps) {
      return In(LayOut(ring, gaps)).value().served();
    });
  }
  const auto [shape, tower_free] = StartSet::Filter::Of(starts.kind());
  if (ring.robots == 1) return true;
  if (problem().starts.chosen()) return tower_free && !starts.LostStart(ring);
  if (shape == kRigid)
    return tower_free || problem().model.scheduler != Scheduler::kAsync;
  return tower_free && ring.robots % 2 == 1 && !starts.LostStart(ring);
}

absl::StatusOr<Summary> TableFree::Summarize(
    const StartSet& starts, const SolveOptions& /*options*/) const {
  Summary summary{.verdict = Solvability::kSomeStarts};
  if (problem().starts.chosen()) {
    summary.claims = {
        {Outlook::kServed,
         "every tower-free class that is neither periodic nor edge-edge, by "
         "rules that are proved for every such ring; not in the fewest moves"},
        {Outlook::kNotAsked, "classes with a tower"}};
  } else {
    summary.claims = {
        {Outlook::kServed,
         "every class with one Weber node, every tower-free one that is rigid "
         "or has a robot on its only axis, in the fewest moves; and more, such "
         "as most symmetric ones of an even fleet from six robots up"},
        {Outlook::kImpossible, "periodic and edge-edge classes"},
        {Outlook::kUndecided, "the rest; give a start to learn of its class"}};
  }
  if (starts.listed()) {
    RETURN_IF_ERROR(summary.Judge(*this, problem().ring, starts));
  } else if (const auto lost = starts.LostStart(problem().ring)) {
    summary.verdict = Solvability::kImpossible;
    summary.blame = {*lost};
    summary.coverage.emplace();
  } else if (starts.named()) {
    summary.verdict =
        Serves(starts) ? Solvability::kPossible : Solvability::kUndecided;
  }
  return summary;
}

}  // namespace ringsynth

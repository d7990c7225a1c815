#include "server/table_free/synchronous.h"

#include <algorithm>
#include <vector>

#include "common/base/status.h"
#include "server/table_free/cases.h"
#include "server/table_free/steps.h"

namespace ringsynth::table_free {
namespace {

std::optional<Plateau> EvenPlateau(const Configuration& rep,
                                   const Weber& weber) {
  const std::optional<Plateau> plateau = Plateau::Of(rep, weber);
  if (plateau && plateau->length % 2 == 0 && rep.tower_count() > 2)
    return plateau;
  return std::nullopt;
}

// By the theorem of docs/engine.md, for SSYNC.
bool IsTight(const ConfigClass& of) {
  if (of.symmetry() == Symmetry::kRigid) return true;
  const Weber weber = Weber::Of(of.rep());
  return weber.unique() || EvenPlateau(of.rep(), weber);
}

// The two lone robots nearest to a node of the axis, on their way to it.
class Walk {
 public:
  // Empty unless `first` is the one that walks forward, and all off that node
  // are lone and off the axis.
  static std::optional<Walk> Of(const ConfigClass& of, int first) {
    const Configuration& rep = of.rep();
    const bool to_stack = IsStacked(rep.towers()[rep.Next(first)]);
    const int last = to_stack ? rep.Next(rep.Next(first)) : rep.Next(first);
    if (first == last || of.Twin(first) != last ||
        std::ranges::count_if(rep.towers(), IsStacked) != to_stack ||
        (rep.tower_count() - to_stack) % 2 != 0) {
      return std::nullopt;
    }
    const int span =
        rep.ring().Wrap(rep.towers()[last].node - rep.towers()[first].node);
    if (span % 2 != 0) return std::nullopt;
    return Walk(rep, first, last, span / 2);
  }

  int goal() const { return Beside(rep_.towers()[first_].node, distance_); }
  Decision decision() const { return Converge(rep_, first_, last_); }

  // No class on the way has a symmetry that would stop it. One can arise only
  // where a gap that changes equals another, which leaves few places to look.
  bool IsClear(Scheduler scheduler) const {
    if (rep_.Next(first_) != last_) return true;
    const int to_next = distance_ + rep_.EdgesAfter(last_);
    std::vector<int> suspects = {to_next / 3};
    for (int i = 0; i < rep_.tower_count(); ++i) {
      suspects.push_back(to_next - rep_.EdgesAfter(i));
      suspects.push_back(rep_.EdgesAfter(i) / 2);
    }
    return std::ranges::all_of(suspects, [&](int left) {
      return left < 0 || left >= distance_ ||
             (At(left, left).symmetry() != Symmetry::kPeriodic &&
              (scheduler == Scheduler::kFsync || IsSafe(At(left + 1, left))));
    });
  }

 private:
  Walk(const Configuration& rep, int first, int last, int distance)
      : rep_(rep), first_(first), last_(last), distance_(distance) {}

  int Beside(int node, int offset) const {
    return rep_.ring().Wrap(node + offset);
  }

  // With the two this far from the goal.
  ConfigClass At(int first_left, int last_left) const {
    Towers towers = rep_.towers();
    towers[first_].node = Beside(goal(), -first_left);
    towers[last_].node = Beside(goal(), last_left);
    return ConfigClass::Of({rep_.ring(), std::move(towers)});
  }

  const Configuration& rep_;
  int first_;
  int last_;
  int distance_;
};

std::optional<Choice> WalkToTheAxis(const ConfigClass& of, int64_t bound,
                                    Scheduler scheduler) {
  const Configuration& rep = of.rep();
  const Ring ring = rep.ring();
  if (ring.robots < 4) return std::nullopt;
  for (int first = 0; first < rep.tower_count(); ++first) {
    const std::optional<Walk> walk = Walk::Of(of, first);
    if (!walk) continue;
    const int64_t cost = TotalDistance(rep, walk->goal());
    // On an even ring, the totals at the two ends of the axis add up to kn / 2.
    if (ring.nodes % 2 == 0 && 4 * cost > int64_t{ring.robots} * ring.nodes)
      continue;
    if (!walk->IsClear(scheduler)) continue;
    Choice choice{cost, walk->decision()};
    if (cost > bound) choice.least_cost.reset();
    return choice;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Choice> WithoutPendingMoves(const ConfigClass& of,
                                          const Weber& weber,
                                          Scheduler scheduler) {
  if (of.symmetry() == Symmetry::kRigid) {
    std::optional<Decision> step =
        FirstNarrowingStep(of, weber, [](int) { return true; }, IsTight);
    RINGSYNTH_CHECK(step.has_value());
    return Choice{weber.bound, *std::move(step)};
  }
  if (const std::optional<Plateau> plateau = EvenPlateau(of.rep(), weber))
    return Choice{weber.bound,
                  Converge(of.rep(), plateau->first, plateau->last)};
  return WalkToTheAxis(of, weber.bound, scheduler);
}

}  // namespace ringsynth::table_free

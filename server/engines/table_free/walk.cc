#include "server/engines/table_free/walk.h"

#include <algorithm>
#include <cstdlib>

#include "server/engines/table_free/cases.h"
#include "server/engines/table_free/follower.h"
#include "server/engines/table_free/steps.h"

namespace ringsynth::table_free {
namespace {

// In a nearly periodic class, some turn changes no gap by more than this.
constexpr int kNearly = 3;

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

  // Only a step from a nearly periodic class can go wrong.
  bool IsClear(Scheduler scheduler) const {
    if (rep_.Next(first_) != last_) return true;
    for (int left = NextSuspect(distance_); left > 0;
         left = NextSuspect(left - 1)) {
      if (!CanStep(left, scheduler)) return false;
    }
    return true;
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

  // In edges, with both `left` from the goal. Gap 0 is the one between them.
  int Gap(int index, int left) const {
    const int k = rep_.tower_count();
    index %= k;
    if (index == 0) return 2 * left;
    const int edges = rep_.EdgesAfter((first_ + index) % k);
    return index == 1 || index == k - 1 ? edges + distance_ - left : edges;
  }

  bool NearlyRepeats(int turn, int left) const {
    for (int i = 0; i < rep_.tower_count(); ++i) {
      if (std::abs(Gap(i, left) - Gap(i + turn, left)) > kNearly) return false;
    }
    return true;
  }

  // The greatest distance up to `most` at which the class is nearly periodic,
  // or 0. For each turn, gap 0 fits at four distances at most.
  int NextSuspect(int most) const {
    int found = 0;
    for (int turn = 1; 2 * turn <= rep_.tower_count(); ++turn) {
      const int fit = Gap(turn, 0) / (turn == 1 ? 3 : 2);
      for (int left = fit - 1; left <= std::min(fit + 2, most); ++left) {
        if (left > found && NearlyRepeats(turn, left)) found = left;
      }
    }
    return found;
  }

  bool CanStep(int left, Scheduler scheduler) const {
    if (At(left - 1, left - 1).symmetry() == Symmetry::kPeriodic) return false;
    if (scheduler == Scheduler::kFsync || IsSafe(At(left, left))) return true;
    const ConfigClass halfway = At(left, left - 1);
    if (scheduler == Scheduler::kSsync) return IsSafe(halfway);
    const std::optional<Follower> follower = Follower::Of(halfway);
    return follower &&
           follower->SafeStep(halfway.rep(), Weber::Of(halfway.rep()));
  }

  const Configuration& rep_;
  int first_;
  int last_;
  int distance_;
};

}  // namespace

std::optional<Choice> WalkToTheAxis(const ConfigClass& of, const Weber& weber,
                                    Scheduler scheduler) {
  const Configuration& rep = of.rep();
  const Ring ring = rep.ring();
  if (scheduler == Scheduler::kAsync ? !HasFollowers(ring) : ring.robots < 4)
    return std::nullopt;
  if (const auto follower = Follower::Of(of); follower && follower->to_stack) {
    Choice choice{TotalDistance(rep, follower->goal),
                  StepOf(rep, follower->tower, follower->inward)};
    choice.least_cost = weber.bound;  // As in every rigid class.
    return choice;
  }
  for (int first = 0; first < rep.tower_count(); ++first) {
    const std::optional<Walk> walk = Walk::Of(of, first);
    if (!walk) continue;
    const int64_t cost = TotalDistance(rep, walk->goal());
    if (!IsBetterEnd(ring, cost) || !walk->IsClear(scheduler)) continue;
    Choice choice{cost, walk->decision()};
    if (cost > weber.bound) choice.least_cost.reset();
    return choice;
  }
  return std::nullopt;
}

}  // namespace ringsynth::table_free

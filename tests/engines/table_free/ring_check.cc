#include "tests/engines/table_free/ring_check.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "common/model/classes.h"
#include "common/model/tuple.h"
#include "common/model/view.h"
#include "server/check/state_graph.h"
#include "server/engines/exact/weber.h"
#include "server/engines/table_free/table_free.h"
#include "server/solution/class_table.h"

namespace ringsynth {
namespace {

std::vector<int64_t> TotalAtEachNode(const Configuration& start) {
  std::vector<int64_t> totals(start.ring().nodes);
  for (int node = 0; node < totals.size(); ++node)
    totals[node] = TotalDistance(start, node);
  return totals;
}

bool HasDisorientedRobot(const Configuration& start) {
  for (int tower = 0; tower < start.tower_count(); ++tower) {
    if (View::Of(start, tower).disoriented()) return true;
  }
  return false;
}

bool IsNearlyPeriodic(const std::vector<int>& gaps) {
  std::vector<int> turned = gaps;
  for (int turn = 1; turn < gaps.size(); ++turn) {
    std::ranges::rotate(turned, turned.begin() + 1);
    const auto near = [](int a, int b) { return std::abs(a - b) <= 3; };
    if (std::ranges::equal(gaps, turned, near)) return true;
  }
  return false;
}

// Of a tower-free start, by taking every step.
bool HasWalkFarFromPeriodic(const Configuration& start,
                            const std::vector<int64_t>& totals) {
  const Ring ring = start.ring();
  for (int first = 0; first < ring.robots; ++first) {
    std::vector<int> gaps = start.Gaps();
    std::ranges::rotate(gaps, gaps.begin() + first);
    if (gaps[0] % 2 == 0 ||
        !std::equal(gaps.begin() + 1, gaps.end(), gaps.rbegin())) {
      continue;
    }
    const int goal = ring.Wrap(start.towers()[first].node + (gaps[0] + 1) / 2);
    if (ring.nodes % 2 == 0 &&
        totals[goal] > totals[ring.Wrap(goal + ring.nodes / 2)]) {
      continue;
    }
    while (gaps[0] > 0 && !IsNearlyPeriodic(gaps)) {
      gaps[0] -= 2;
      ++gaps[1];
      ++gaps.back();
    }
    if (gaps[0] < 0) return true;
  }
  return false;
}

absl::Status CheckClass(const Configuration& start, const TableFree& strategy,
                        check::StateGraph& graph, RingTally& tally) {
  const auto fault = [&](const char* what) {
    return absl::InternalError(FormatTuple(start.Gaps()) + " " + what);
  };
  const Choice choice = strategy.In(start).value();
  const Symmetry symmetry = ConfigClass::Of(start).symmetry();
  if (LostBySymmetry(symmetry) != (choice.outlook == Outlook::kImpossible))
    return fault("has the wrong outlook");
  if (LostBySymmetry(symmetry)) return absl::OkStatus();

  const bool rigid = symmetry == Symmetry::kRigid;
  const bool tower_free = start.tower_count() == start.ring().robots;
  tally.any.Add(choice.served());
  if (tower_free) tally.tower_free.Add(choice.served());
  if (tower_free && !rigid) tally.mirrored.Add(choice.served());
  if (rigid && !tower_free) tally.rigid_with_towers.Add(choice.served());

  const std::vector<int64_t> totals = TotalAtEachNode(start);
  const int64_t bound = std::ranges::min(totals);
  const bool async = strategy.problem().model.scheduler == Scheduler::kAsync;
  const bool at_bound = std::ranges::count(totals, bound) == 1 ||
                        (rigid && (tower_free || !async)) ||
                        (tower_free && HasDisorientedRobot(start));
  const int robots = start.ring().robots;
  const bool promised = at_bound || (tower_free && robots >= (async ? 6 : 4) &&
                                     HasWalkFarFromPeriodic(start, totals));
  if (!choice.served())
    return promised ? fault("is not covered") : absl::OkStatus();
  // A second mover could be pending in a class that takes it for a walk.
  if (async && rigid && std::ranges::count(totals, bound) > 1 &&
      std::ranges::count(choice.decision, Move::kStay) !=
          start.tower_count() - 1) {
    return fault("is rigid, but does not have just one mover");
  }
  ASSIGN_OR_RETURN(const check::Id id, graph.Explore(start));
  if (graph.Fails(id)) return fault("fails");
  if (graph.WorstFrom(id).moves != choice.cost)
    return fault("does not have the stated cost");
  if (at_bound && choice.cost != bound)
    return fault("does not cost its Weber bound");
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<RingTally> CheckRing(Ring ring, Scheduler scheduler,
                                    const Limits& limits) {
  const TableFree strategy({ring, {scheduler}});
  const ClassTableAlgorithm algorithm(ring, strategy);
  check::StateGraph graph(ring, {scheduler}, algorithm, limits);
  RingTally tally;
  RETURN_IF_ERROR(
      ListClasses(ring, {}, limits, [&](const Configuration& start) {
        return CheckClass(start, strategy, graph, tally);
      }));
  tally.states = graph.size();
  return tally;
}

}  // namespace ringsynth

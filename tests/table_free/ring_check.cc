#include "tests/table_free/ring_check.h"

#include <algorithm>

#include "common/ring/tuple.h"
#include "common/ring/view.h"
#include "server/check/starts.h"
#include "server/check/state_graph.h"
#include "server/gathering/weber.h"
#include "server/solution/strategy_algorithm.h"
#include "server/table_free/table_free.h"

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
  tally.any.Add(choice.gathers());
  if (tower_free) tally.tower_free.Add(choice.gathers());
  if (tower_free && !rigid) tally.mirrored.Add(choice.gathers());
  if (rigid && !tower_free) tally.rigid_with_towers.Add(choice.gathers());

  const std::vector<int64_t> totals = TotalAtEachNode(start);
  const int64_t bound = std::ranges::min(totals);
  const bool async = strategy.problem().model.scheduler == Scheduler::kAsync;
  const bool promised = std::ranges::count(totals, bound) == 1 ||
                        (rigid && (tower_free || !async)) ||
                        (tower_free && HasDisorientedRobot(start));
  if (!choice.gathers())
    return promised ? fault("is not covered") : absl::OkStatus();
  ASSIGN_OR_RETURN(const check::Id id, graph.Explore(start));
  if (graph.Fails(id)) return fault("fails");
  if (graph.WorstFrom(id).moves != choice.cost)
    return fault("does not have the stated cost");
  if (choice.cost != bound && (async || promised))
    return fault("does not cost its Weber bound");
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<RingTally> CheckRing(Ring ring, Scheduler scheduler,
                                    const Limits& limits) {
  const TableFree strategy({ring, {scheduler}});
  const StrategyAlgorithm algorithm(ring, strategy);
  check::StateGraph graph(ring, {scheduler}, algorithm, limits);
  RingTally tally;
  RETURN_IF_ERROR(
      check::ForEachClass(ring, {}, limits, [&](const Configuration& start) {
        return CheckClass(start, strategy, graph, tally);
      }));
  tally.states = graph.size();
  return tally;
}

}  // namespace ringsynth

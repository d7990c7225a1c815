#include "tests/engines/exact/audit.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/model/tuple.h"
#include "common/model/view.h"

namespace ringsynth {
namespace {

bool CanBeDistributed(const Configuration& configuration,
                      const Decision& decision) {
  absl::flat_hash_map<std::vector<int>, Move> move_in;
  for (int i = 0; i < configuration.tower_count(); ++i) {
    const std::vector<int> view = View::Of(configuration, i).Gaps();
    const std::vector<int> reversed(view.rbegin(), view.rend());
    const Move move = decision[i];
    if ((move == Move::kEither && view != reversed) ||
        move_in.try_emplace(view, move).first->second != move ||
        move_in.try_emplace(reversed, Mirrored(move)).first->second !=
            Mirrored(move)) {
      return false;
    }
  }
  return true;
}

}  // namespace

reference::Game AsGame(const Problem& problem) {
  return {problem.ring.robots, problem.ring.nodes,
          problem.model.scheduler == Scheduler::kSsync,
          problem.objective == Objective::kRounds};
}

std::string AuditChoice(const Problem& problem, const ClassTable& strategy,
                        const Configuration& configuration) {
  const auto fault = [&](const auto&... what) {
    return absl::StrCat(problem.Key(), " ", BriefTuple(configuration.Gaps()),
                        ": ", what...);
  };
  const absl::StatusOr<Choice> choice = strategy.In(configuration);
  if (!choice.ok()) return fault(choice.status().ToString());
  if (!CanBeDistributed(configuration, choice->decision)) {
    return fault("no decision function gives these moves");
  }
  reference::Actions actions;
  for (int i = 0; i < configuration.tower_count(); ++i) {
    actions.insert(actions.end(), configuration.towers()[i].robots,
                   static_cast<reference::Action>(choice->decision[i]));
  }
  const auto successors =
      reference::Successors(AsGame(problem), configuration.Gaps(), actions);
  if (successors.empty() != (!choice->cost || configuration.gathered())) {
    return fault("robots must stay exactly when lost or gathered");
  }
  int64_t dearest = 0;
  for (const reference::Successor& successor : successors) {
    const auto next = strategy.In(LayOut(problem.ring, successor.rep));
    if (!next.ok() || !next->cost) {
      return fault("no way on from ", BriefTuple(successor.rep));
    }
    dearest = std::max(dearest, successor.weight + *next->cost);
  }
  if (dearest == choice->cost.value_or(0)) return "";
  return fault("costs ", dearest, ", not ", *choice->cost);
}

}  // namespace ringsynth

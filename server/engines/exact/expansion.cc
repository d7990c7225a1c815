#include "server/engines/exact/expansion.h"

#include <algorithm>

#include "common/model/step.h"
#include "server/engines/exact/decision_order.h"
#include "server/engines/exact/tight.h"

namespace ringsynth {

bool Expansion::Fill(const Problem& problem, const ConfigClass& of,
                     int64_t& work_left) {
  direct = {};
  options.clear();
  outcomes.clear();
  const int64_t bound = LowerBound(problem.objective, of.rep());
  const DecisionOrder order(of, problem.model.scheduler);

  for (uint32_t number = 0; number < order.end() && direct.cost > bound;
       ++number) {
    const std::optional<Decision> decision = order.At(number);
    if (!decision) continue;
    const size_t begin = outcomes.size();
    int64_t least_cost = 0;
    const bool viable = ForEachOutcome(
        of.rep(), *decision, problem.model.scheduler,
        [&](const Outcome& outcome) {
          work_left -= outcome.next.tower_count();
          const int step_cost = StepCost(problem.objective, outcome);
          least_cost =
              std::max(least_cost,
                       step_cost + LowerBound(problem.objective, outcome.next));
          if (least_cost >= direct.cost || work_left < 0) return false;
          const ConfigClass next = ConfigClass::Of(outcome.next);
          const Tightness tightness = TightnessOf(problem, next);
          if (tightness == Tightness::kOpen) {
            outcomes.push_back({next.rep(), step_cost});
          }
          return tightness != Tightness::kLost;
        });
    if (work_left < 0) return false;
    if (!viable) {
      outcomes.erase(outcomes.begin() + begin, outcomes.end());
    } else if (outcomes.size() == begin) {
      direct = {least_cost, number};
    } else {
      options.push_back({number, least_cost, begin, outcomes.size()});
    }
  }
  std::erase_if(options, [&](const Option& option) {
    return option.least_cost >= direct.cost;
  });
  return true;
}

std::vector<uint32_t> Expansion::Targets(
    absl::FunctionRef<uint32_t(const Configuration&)> number_of) const {
  std::vector<uint32_t> targets(outcomes.size());
  for (const Option& option : options) {
    for (size_t i = option.begin; i < option.end; ++i) {
      targets[i] = number_of(outcomes[i].rep);
    }
  }
  return targets;
}

}  // namespace ringsynth

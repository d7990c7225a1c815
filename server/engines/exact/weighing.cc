#include "server/engines/exact/weighing.h"

#include <algorithm>
#include <tuple>

#include "common/model/step.h"
#include "server/engines/exact/axis_bound.h"
#include "server/engines/exact/decision_order.h"
#include "server/engines/exact/tight.h"

namespace ringsynth {
namespace {

int64_t Plus(int64_t cost, int more) {
  return cost == kLostCost ? kLostCost : cost + more;
}

// A decision is "direct" if all of its outcomes are tight.
class Weigher {
 public:
  Weigher(const Problem& problem, const ConfigClass& of, CostRange wanted,
          RangeOf range_of, int64_t& work_left)
      : problem_(problem),
        of_(of),
        wanted_(wanted),
        range_of_(range_of),
        work_left_(work_left),
        axis_(problem.objective, of),
        plain_bound_(LowerBound(problem.objective, of.rep())) {}

  std::optional<Weighing> Run() {
    const DecisionOrder order(of_, problem_.model.scheduler);
    for (uint32_t number = 0; number < order.end() && !Unbeatable(); ++number) {
      work_left_ -= of_.rep().tower_count();
      if (const auto decision = order.At(number)) Try(number, *decision);
      if (given_up_ || work_left_ < 0) return std::nullopt;
    }
    if (best_.cost == kLostCost) {
      const int64_t least = std::min(doubt_.cost, Plus(wanted_.most, 1));
      return Weighing{least, best_, least == kLostCost};
    }
    const bool settled = best_is_direct_
                             ? doubt_.cost >= best_.cost
                             : std::tie(doubt_.cost, doubt_.number) >
                                   std::tie(best_.cost, best_.number);
    return Weighing{std::min(doubt_.cost, best_.cost), best_, settled};
  }

 private:
  // Whether a direct decision with a step this dear might displace an equally
  // cheap best one. The step raises the plain bound by its own cost at most.
  bool DirectMayTie(int64_t step_cost) const {
    return !best_is_direct_ && plain_bound_ + 2 * step_cost >= best_.cost;
  }

  bool Unbeatable() const {
    const bool moves = problem_.objective == Objective::kMoves;
    return best_.cost <= wanted_.least &&
           !DirectMayTie(moves ? problem_.ring.robots : 1);
  }

  void Try(uint32_t number, const Decision& decision) {
    CostRange cost{std::max(wanted_.least, axis_.After(decision)), 0};
    bool direct = true;
    const bool may_tie =
        DirectMayTie(FullStepCost(problem_.objective, of_.rep(), decision));
    const auto matters = [&] {
      if (cost.least == kLostCost || cost.least > wanted_.most) return false;
      return cost.least < best_.cost ||
             (cost.least == best_.cost && direct && may_tie);
    };
    const auto add = [&](const Outcome& outcome) {
      work_left_ -= outcome.next.tower_count();
      const int step_cost = StepCost(problem_.objective, outcome);
      const auto include = [&](CostRange next) {
        cost.least = std::max(cost.least, Plus(next.least, step_cost));
        cost.most = std::max(cost.most, Plus(next.most, step_cost));
        return matters();
      };
      const int64_t bound = LowerBound(problem_.objective, outcome.next);
      if (!include({bound, bound}) || work_left_ < 0) return false;
      const ConfigClass next = ConfigClass::Of(outcome.next);
      const Tightness tightness = TightnessOf(problem_, next);
      if (tightness != Tightness::kOpen) return tightness == Tightness::kTight;
      direct = false;
      if (!include({AxisBound(problem_.objective, next).Now(), 0}))
        return false;
      const std::optional<CostRange> range = range_of_(next);
      given_up_ = !range;
      return range && include(*range);
    };
    if (!matters() ||
        !ForEachOutcome(of_.rep(), decision, problem_.model.scheduler, add)) {
      return;
    }
    if (cost.least < cost.most && cost.least < doubt_.cost) {
      doubt_ = {cost.least, number};
    }
    if (cost.most <= wanted_.most && (cost.most < best_.cost || direct)) {
      best_ = {cost.most, number};
      best_is_direct_ = direct;
    }
  }

  const Problem& problem_;
  const ConfigClass& of_;
  const CostRange wanted_;
  const RangeOf range_of_;
  int64_t& work_left_;
  const AxisBound axis_;
  const int64_t plain_bound_;

  Pick best_;
  bool best_is_direct_ = false;
  // Of the decisions whose cost is not known, the first with the least bound.
  Pick doubt_;
  bool given_up_ = false;
};

}  // namespace

std::optional<Weighing> Weigh(const Problem& problem, const ConfigClass& of,
                              CostRange wanted, RangeOf range_of,
                              int64_t& work_left) {
  return Weigher(problem, of, wanted, range_of, work_left).Run();
}

}  // namespace ringsynth

#include "server/engines/async/cost_formula.h"

#include <algorithm>

namespace ringsynth::search::async {
namespace {

constexpr int64_t kBytesOfAClaim = 64;
constexpr int kWorkOfAClaim = 10;

}  // namespace

CostFormula::CostFormula(StateSpace& space, Budget& budget)
    : space_(space),
      budget_(budget),
      sat_(budget),
      never_(sat_.NewVariable()),
      option_variables_(space.catalog().option_count()) {
  sat_.Add({-never_});
}

int CostFormula::Floor(StateId id) {
  if (space_.IsClean(id)) {
    return static_cast<int>(space_.catalog().LeastCost(id).value_or(kAnyCost));
  }
  if (id >= floors_.size()) floors_.resize(space_.size());
  if (floors_[id] != 0) return floors_[id];
  int robot = 0;
  while (space_.Pending(id, robot) == 0) ++robot;
  const int rest =
      Floor(space_.Follow(id, {robot, space_.Pending(id, robot) < 0}).to);
  return floors_[id] = rest == kAnyCost ? kAnyCost : rest + 1;
}

bool CostFormula::RulesOut(StateId id, int bound) {
  const int floor = Floor(id);
  return floor == kAnyCost || floor > bound;
}

CostFormula::Claim& CostFormula::ClaimOf(StateId id, int bound) {
  budget_.Spend(kWorkOfAClaim);
  const auto [at, is_new] = claims_.try_emplace({id, bound});
  if (!is_new) return at->second;
  budget_.Hold(kBytesOfAClaim);
  const Literal variable = at->second.variable = sat_.NewVariable();
  if (at != claims_.begin() && std::prev(at)->first.first == id) {
    sat_.Add({-std::prev(at)->second.variable, variable});
  }
  if (std::next(at) != claims_.end() && std::next(at)->first.first == id) {
    sat_.Add({-variable, std::next(at)->second.variable});
  }
  // One way on to the class that the pending moves lead to, so that the solver
  // sees at once what it knows of that class.
  for (int robot = 0; robot < space_.robots(); ++robot) {
    if (space_.Pending(id, robot) == 0) continue;
    Tie(id, bound, {robot, space_.Pending(id, robot) < 0});
    break;
  }
  return at->second;
}

Literal CostFormula::Within(StateId id, int bound) {
  return RulesOut(id, bound) ? never_ : ClaimOf(id, bound).variable;
}

void CostFormula::Offer(ClassId id) {
  const auto options = space_.catalog().OptionsIn(id);
  if (options.empty() || OfOption(options.front()) != 0) return;
  offered_.push_back(id);
  std::vector<Literal> clause = {-Within(id, kAnyCost)};
  for (const OptionId option : options) {
    clause.push_back(option_variables_[option] = sat_.NewVariable());
    for (OptionId other = options.front(); other < option; ++other) {
      sat_.Add({-OfOption(other), -OfOption(option)});
    }
  }
  sat_.Add(clause);
}

void CostFormula::Tie(StateId id, int bound, Turn turn) {
  if (RulesOut(id, bound)) return;
  Claim& claim = ClaimOf(id, bound);
  const uint32_t bit = uint32_t{1} << (2 * turn.robot + turn.backward);
  if ((std::exchange(claim.tied, claim.tied | bit) & bit) != 0) return;
  const int rest = bound == kAnyCost ? bound : bound - space_.CostOf(id, turn);
  std::vector<Literal> clause = {-claim.variable,
                                 Within(space_.Follow(id, turn).to, rest)};
  if (const std::optional<OptionId> option = space_.Needs(id, turn)) {
    Offer(space_.ClassOf(id));
    clause.push_back(-OfOption(*option));
  }
  sat_.Add(clause);
}

void CostFormula::Forbid(const Cycle& cycle) {
  std::vector<Literal> clause = {-Within(cycle.steps.front().from, kAnyCost)};
  for (const Cycle::Step& step : cycle.steps) {
    const std::optional<OptionId> option = space_.Needs(step.from, step.turn);
    if (!option) continue;
    Offer(space_.ClassOf(step.from));
    clause.push_back(-OfOption(*option));
  }
  sat_.Add(clause);
}

}  // namespace ringsynth::search::async

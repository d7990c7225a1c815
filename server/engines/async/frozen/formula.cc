#include "server/engines/async/frozen/formula.h"

#include <algorithm>

namespace ringsynth::search::async {

Formula::Formula(StateSpace& space, Budget& budget, Witness* witness)
    : space_(space),
      budget_(budget),
      witness_(witness),
      sat_(budget),
      option_variables_(space.catalog().option_count()) {}

Literal Formula::Mention(StateId id) {
  if (id >= states_.size()) states_.resize(space_.size());
  if (states_[id].variable != 0) return states_[id].variable;
  const Literal variable = states_[id].variable = sat_.NewVariable();
  if (witness_) witness_->OnState(variable, id);
  if (space_.IsLost(id)) {
    states_[id].expanded = true;
    sat_.Add({-variable});
    if (witness_) witness_->OnLoss({-variable});
  }
  return variable;
}

void Formula::MentionOptions(ClassId id) {
  const Catalog& catalog = space_.catalog();
  if (id == kGatheredClass || OfOption(catalog.OptionsIn(id).front()) != 0)
    return;
  classes_.push_back(id);
  for (const OptionId option : catalog.OptionsIn(id)) {
    option_variables_[option] = sat_.NewVariable();
    if (witness_) witness_->OnOption(OfOption(option), option);
  }
  Cycle deadlock;
  std::vector<OptionId> seen;
  for (int robot = 0; robot < space_.robots(); ++robot) {
    deadlock.steps.push_back({id, {robot, false}, /*stays=*/true});
    const OptionId forward = catalog.Sending(id, robot, false);
    const OptionId backward = catalog.Sending(id, robot, true);
    if (forward == backward || std::ranges::count(seen, forward) > 0) continue;
    seen.insert(seen.end(), {forward, backward});
    const Literal clause[] = {-OfOption(forward), -OfOption(backward)};
    sat_.Add(clause);
    if (witness_) witness_->OnExclusion(clause);
  }
  Forbid(deadlock);
}

void Formula::Expand(StateId id) {
  const Literal here = Mention(id);
  if (std::exchange(states_[id].expanded, true)) return;
  MentionOptions(space_.ClassOf(id));
  std::vector<std::vector<Literal>> added;  // Twins have the same clauses.
  for (int number = 0; number < space_.turn_count(); ++number) {
    const Turn turn = StateSpace::TurnAt(number);
    if (!space_.Exists(id, turn)) continue;
    std::vector<Literal> clause = {-here, Mention(space_.Follow(id, turn).to)};
    if (const auto option = space_.Needs(id, turn)) {
      clause.push_back(-OfOption(*option));
    }
    if (std::ranges::count(added, clause) > 0) continue;
    sat_.Add(clause);
    if (witness_) witness_->OnStep(clause, id, turn);
    added.push_back(std::move(clause));
  }
}

void Formula::Forbid(const Cycle& cycle) {
  std::vector<Literal> clause = {-Mention(cycle.steps.front().from)};
  for (const auto& [from, turn, stays] : cycle.steps) {
    const ClassId of = space_.ClassOf(from);
    if (of == kGatheredClass || space_.Pending(from, turn.robot) != 0) continue;
    MentionOptions(of);
    const auto sending = [&, robot = turn.robot](bool backward) {
      return OfOption(space_.catalog().Sending(of, robot, backward));
    };
    if (stays) {
      clause.insert(clause.end(), {sending(false), sending(true)});
    } else {
      clause.push_back(-sending(turn.backward));
    }
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  sat_.Add(clause);
  if (witness_) witness_->OnCycle(clause, cycle);
}

}  // namespace ringsynth::search::async

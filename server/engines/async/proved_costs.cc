#include "server/engines/async/proved_costs.h"

#include <algorithm>

namespace ringsynth::search::async {
namespace {

// With its predecessors, as the arrays double.
constexpr int64_t kBytesOfAnEntry = 128;

void AddOnce(StateId id, std::vector<StateId>& states) {
  if (std::ranges::find(states, id) == states.end()) states.push_back(id);
}

}  // namespace

ProvedCosts::ProvedCosts(StateSpace& space, Candidate algorithm, Budget& budget)
    : space_(space),
      budget_(budget),
      algorithm_(std::move(algorithm)),
      by_class_(space.catalog().size()) {}

void ProvedCosts::Add(StateId start) {
  for (std::vector<StateId> stack = {start}; !stack.empty();) {
    const StateId id = stack.back();
    const size_t height = stack.size();
    if (!WorstFrom(id)) {
      int worst = 0;
      space_.ForEachTurn(algorithm_, id, [&](Turn turn, StateId to) {
        if (const std::optional<int> rest = WorstFrom(to)) {
          worst = std::max(worst, space_.CostOf(id, turn) + *rest);
        } else {
          stack.push_back(to);
        }
      });
      if (stack.size() > height) continue;
      Record(id, worst);
    }
    stack.pop_back();
  }
}

void ProvedCosts::Record(StateId id, int worst) {
  budget_.Hold(kBytesOfAnEntry * (space_.size() - std::ssize(entries_)));
  entries_.resize(space_.size());
  entries_[id].worst = worst;
  AddOnce(id, by_class_[space_.ClassOf(id)]);
  space_.ForEachTurn(algorithm_, id, [&](Turn /*turn*/, StateId to) {
    AddOnce(id, entries_[to].predecessors);
  });
}

void ProvedCosts::ChangeTo(const Candidate& algorithm) {
  budget_.Spend(space_.catalog().size());
  for (OptionId option = 0; option < algorithm.size(); ++option) {
    if (algorithm[option] == algorithm_[option]) continue;
    Unsettle(std::exchange(by_class_[space_.catalog().option(option).of], {}));
  }
  algorithm_ = algorithm;
}

void ProvedCosts::Unsettle(std::vector<StateId> states) {
  while (!states.empty()) {
    budget_.Spend(1);
    Entry& entry = entries_[states.back()];
    states.pop_back();
    entry.worst.reset();
    states.insert(states.end(), entry.predecessors.begin(),
                  entry.predecessors.end());
    entry.predecessors.clear();
  }
}

}  // namespace ringsynth::search::async

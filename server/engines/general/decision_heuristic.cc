#include "server/engines/general/decision_heuristic.h"

#include <algorithm>

namespace ringsynth::search::general {
namespace {

int DistanceToWatched(const State& state, Looker looker) {
  return state.Distance(state.watched_node, state.robots[looker.robot].node);
}

}  // namespace

void DecisionHeuristic::Adopt(const Phases& phases) {
  budget_.Spend(std::ssize(choices_));
  for (Choice& choice : choices_) choice.kept = kTrue;
  for (const Atom option : phases.kept)
    choices_[space_[option].id].kept = option;
  eager_ = phases.eager;
  saved_ = phases.saved;
  towers_first_ = phases.towers_first;
}

void DecisionHeuristic::AddView() {
  const View& view = space_.view(choices_.size());
  choices_.push_back(
      {view.idle, std::ranges::any_of(view.seen.sightings, [](Sighting one) {
         return one.robots > 1;
       })});
}

std::optional<Atom> DecisionHeuristic::Chosen(ViewId view) const {
  const Atom last = choices_[view].last;
  return solver_.Holds(Yes(last)) ? std::optional(last) : std::nullopt;
}

absl::Span<const Atom> DecisionHeuristic::Choose(Atom option) {
  Choice& choice = choices_[space_[option].id];
  choice.last = option;
  return choice.waiting;
}

void DecisionHeuristic::Wait(Atom state, ViewId view) {
  std::vector<Atom>& waiting = choices_[view].waiting;
  if (!waiting.empty() && waiting.back() == state) return;
  if (waiting.empty()) wanted_.push_back(view);
  waiting.push_back(state);
  waits_.push_back(view);
}

// States begin to wait in the order in which they became true.
void DecisionHeuristic::OnBacktrack() {
  for (; !waits_.empty(); waits_.pop_back()) {
    std::vector<Atom>& waiting = choices_[waits_.back()].waiting;
    if (solver_.Holds(Yes(waiting.back()))) return;
    waiting.pop_back();
    if (waiting.empty()) wanted_.pop_back();
  }
}

void DecisionHeuristic::Bump(absl::Span<const Atom> involved) {
  constexpr double kGrowth = 1.05;
  constexpr double kLargest = 1e100;
  for (const Atom atom : involved) {
    if (space_[atom].kind == Space::Kind::kOption)
      choices_[space_[atom].id].activity += bump_;
  }
  bump_ *= kGrowth;
  if (bump_ < kLargest) return;
  for (Choice& choice : choices_) choice.activity /= kLargest;
  bump_ /= kLargest;
}

std::optional<Atom> DecisionHeuristic::Decide() {
  budget_.Spend(std::ssize(wanted_));
  const auto urgency = [&](ViewId id) {
    return std::pair(towers_first_ && choices_[id].sees_tower,
                     choices_[id].activity);
  };
  std::optional<ViewId> best;
  for (const ViewId id : wanted_) {
    if (!Chosen(id) && (!best || urgency(id) > urgency(*best))) best = id;
  }
  return best ? std::optional(OptionFor(*best)) : std::nullopt;
}

Atom DecisionHeuristic::OptionFor(ViewId id) {
  const View& view = space_.view(id);
  if (solver_.Open(choices_[id].kept)) return choices_[id].kept;
  if (const std::optional<Atom> option = eager_ ? Approach(id) : std::nullopt)
    return *option;
  if (!saved_ && solver_.Open(view.idle)) return view.idle;
  constexpr int kChoicesForEachAtRandom = 16;
  Atom option = choices_[id].last;
  if (saved_ && random_() % kChoicesForEachAtRandom == 0) option = kTrue;
  while (!solver_.Open(option)) option = view.idle + random_() % view.options;
  return option;
}

// It cannot stay; or nothing else goes on, and no nearer robot may move.
bool DecisionHeuristic::IsTheOneToGo(Atom state, const State& spelled,
                                     Looker looker) const {
  if (!solver_.Open(space_.view(looker.view).idle)) return true;
  const auto goes_on = [&](const Edge& edge) {
    return !edge.idle && solver_.Holds(Yes(edge.option));
  };
  const auto is_nearer = [&](Looker other) {
    return !solver_.Holds(Yes(space_.view(other.view).idle)) &&
           DistanceToWatched(spelled, other) <
               DistanceToWatched(spelled, looker);
  };
  return std::ranges::none_of(space_[state].edges, goes_on) &&
         std::ranges::none_of(space_.LookersOf(state), is_nearer);
}

std::optional<Atom> DecisionHeuristic::ApproachOnGraph(const State& state,
                                                       Looker looker) const {
  const View& view = space_.view(looker.view);
  for (int move = 1; move < view.moves.size(); ++move) {
    bool nearer = false;
    space_.ForEachDirection(state, looker, move, [&](int direction) {
      const int next = state.After(state.robots[looker.robot].node, direction);
      nearer |= state.Distance(state.watched_node, next) <
                DistanceToWatched(state, looker);
    });
    if (nearer && solver_.Open(view.idle + move)) return view.idle + move;
  }
  return std::nullopt;
}

// A move toward the node of the first watch that waits for the view.
std::optional<Atom> DecisionHeuristic::Approach(ViewId id) const {
  const std::vector<Atom>& waiting = choices_[id].waiting;
  const auto watch = std::ranges::find_if(
      waiting, [&](Atom state) { return space_[state].watching; });
  if (watch == waiting.end()) return std::nullopt;
  const State state = space_.StateOf(*watch);
  for (const Looker looker : space_.LookersOf(*watch)) {
    if (looker.view != id || !IsTheOneToGo(*watch, state, looker)) continue;
    if (state.graph != nullptr) {
      if (const auto option = ApproachOnGraph(state, looker)) return option;
      continue;
    }
    const int way = 2 * state.robots[looker.robot].node < state.nodes ? -1 : 1;
    const Atom option = space_.view(id).idle + (way * looker.way < 0 ? 2 : 1);
    if (solver_.Open(option)) return option;
  }
  return std::nullopt;
}

}  // namespace ringsynth::search::general

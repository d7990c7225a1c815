#include "server/synth/general/runs.h"

#include <algorithm>

namespace ringsynth::synth::general {
namespace {

// In a cause's detail, beside the index of an edge.
constexpr uint32_t kByOneView = 1U << 31;

}  // namespace

Runs::Runs(Space& space, Lemmas& lemmas, Budget& budget)
    : space_(space),
      lemmas_(lemmas),
      budget_(budget),
      acyclic_(space.AddSwitch()),
      one_view_(space.AddSwitch()),
      solver_(*this, budget),
      components_(space, budget),
      cycles_(space, budget) {}

absl::StatusOr<Solver::Result> Runs::Solve(absl::Span<const Atom> assumptions,
                                           int64_t until) {
  CatchUp();
  return solver_.Solve(assumptions, until);
}

// Tells the solver of what the space has added.
void Runs::CatchUp() {
  if (cyclic_.size() == space_.atoms()) return;
  solver_.Reserve(space_.atoms());
  cyclic_.resize(space_.atoms());
  while (choices_.size() < space_.views()) {
    const View& view = space_.view(choices_.size());
    choices_.push_back({view.idle});
    std::vector<Lit> some;
    for (Atom option = view.idle; option < view.idle + view.options; ++option) {
      for (const Lit other : some) solver_.Add({Not(other), No(option)});
      some.push_back(Yes(option));
    }
    solver_.Add(some);
  }
}

void Runs::Prefer(const Options& options) {
  budget_.Spend(std::ssize(choices_));
  for (ViewId id = 0; id < choices_.size(); ++id)
    choices_[id].last = space_.view(id).idle;
  for (const Atom option : options) choices_[space_[option].id].last = option;
}

Options Runs::Preferred() const {
  Options options;
  for (const Choice& choice : choices_) options.push_back(choice.last);
  return options;
}

bool Runs::OnTrue(Atom atom) {
  switch (space_[atom].kind) {
    case Space::Kind::kSwitch:
      return true;
    case Space::Kind::kStart:
    case Space::Kind::kState:
      return Reach(atom);
    case Space::Kind::kOption:
      break;
  }
  const ViewId view = space_[atom].id;
  choices_[view].last = atom;
  // Extending adds no view, so the list stays in place.
  for (const Atom state : choices_[view].waiting) {
    space_.Extend(state, atom);
    if (!Follow(state, atom)) return false;
  }
  return true;
}

bool Runs::Reach(Atom atom) {
  space_.Expand(atom);
  CatchUp();
  for (const Looker looker : space_.LookersOf(atom)) {
    Choice& choice = choices_[looker.view];
    if (solver_.Holds(Yes(choice.last))) {
      space_.Extend(atom, choice.last);
    } else if (choice.waiting.empty() || choice.waiting.back() != atom) {
      if (choice.waiting.empty()) wanted_.push_back(looker.view);
      choice.waiting.push_back(atom);
      waits_.push_back(looker.view);
    }
  }
  return Follow(atom, std::nullopt);
}

// Propagates along the edges of a true atom, or those with one option.
bool Runs::Follow(Atom from, std::optional<Atom> only) {
  CatchUp();
  const Space::Node& node = space_[from];
  budget_.Spend(8 + 2 * std::ssize(node.edges));
  Robots resting = 0;
  for (uint32_t i = 0; i < node.edges.size(); ++i) {
    const Edge& edge = node.edges[i];
    if (!solver_.Holds(Yes(edge.option))) {
      if (solver_.Holds(No(edge.to))) solver_.Imply(No(edge.option), {from, i});
      continue;
    }
    if (edge.idle) resting |= edge.actors;
    if (only && edge.option != *only) continue;
    // The edge that closes a cycle finds its target true.
    if (Matters(node, edge) && (!edge.idle || cyclic_[from]))
      suspects_.push_back(edge.to);
    if (!solver_.Imply(Yes(edge.to), {from, i})) return false;
    if (!edge.idle && edge.option != kTrue && !node.watching &&
        solver_.Holds(Yes(one_view_)) && !KeepOthersIdle({from, i})) {
      return false;
    }
  }
  return resting == 0 || resting != node.owed || !FailsAtRest(node) ||
         RejectRest(from);
}

bool Runs::KeepOthersIdle(EdgeId id) {
  const ViewId acting = space_[space_[id].option].id;
  if (space_[id].option == space_.view(acting).idle) return true;
  return std::ranges::all_of(space_.LookersOf(id.from), [&](Looker looker) {
    return looker.view == acting ||
           solver_.Imply(Yes(space_.view(looker.view).idle),
                         {id.from, id.index | kByOneView});
  });
}

void Runs::Explain(Lit lit, Cause cause, std::vector<Lit>& clause) {
  const EdgeId id{cause.about, cause.detail & ~kByOneView};
  const Edge& edge = space_[id];
  if ((cause.detail & kByOneView) != 0) {
    const Atom idle = space_.view(space_[edge.option].id).idle;
    const Lit acts =
        solver_.Holds(No(idle)) &&
                (!solver_.Holds(lit) ||
                 solver_.TimeOf(idle) < solver_.TimeOf(AtomOf(lit)))
            ? Yes(idle)
            : No(edge.option);
    clause.insert(clause.end(), {lit, No(one_view_), No(id.from), acts});
    return;
  }
  lemmas_.AddEdge(id);
  clause.insert(clause.end(), {No(id.from), No(edge.option), Yes(edge.to)});
}

// Whether the edge is in force, and of a kind that a failing cycle may need.
bool Runs::Matters(const Space::Node& from, const Edge& edge) const {
  if (edge.to == kTrue || !solver_.Holds(Yes(edge.option)) ||
      !solver_.Holds(Yes(edge.to)) || from.kind != Space::Kind::kState)
    return false;
  switch (space_.model().task) {
    case Task::kGather:
      return true;
    case Task::kExplore:
      // A cycle of moves fails with or without a watch.
      return !from.watching || edge.moves == 0;
    case Task::kPerpetual:
    case Task::kExclusivePerpetual:
      break;
  }
  return from.watching;
}

bool Runs::FailsAtRest(const Space::Node& state) const {
  return state.watching ||
         (space_.model().task == Task::kGather && !state.gathered);
}

bool Runs::RejectRest(Atom state) {
  Cycle cycle;
  for (uint32_t i = 0; i < space_[state].edges.size(); ++i) {
    const Edge& edge = space_[state].edges[i];
    if (edge.idle && solver_.Holds(Yes(edge.option)))
      cycle.push_back({state, i});
  }
  return RejectCycle(std::move(cycle));
}

bool Runs::RejectCycle(Cycle cycle) {
  const std::vector<Lit> clause = ClauseOf(space_, cycle);
  lemmas_.AddCycle(std::move(cycle), clause);
  return solver_.Reject(clause);
}

bool Runs::Judge(absl::Span<const Atom> members) {
  const auto loops = [&](const Edge& edge) {
    return edge.to == members[0] && !edge.idle;
  };
  if (members.size() == 1 &&
      std::ranges::none_of(space_[members[0]].edges, loops))
    return true;
  cycles_.Reset(members.size());
  int root = 0;
  bool changes = false;
  for (int i = 0; i < members.size(); ++i) {
    const Space::Node& node = space_[members[i]];
    cyclic_[members[i]] = true;
    if (solver_.TimeOf(members[i]) < solver_.TimeOf(members[root])) root = i;
    for (uint32_t j = 0; j < node.edges.size(); ++j) {
      const Edge& edge = node.edges[j];
      if (!Matters(node, edge) || components_.PlaceOf(edge.to) < 0) continue;
      cycles_.AddEdge(i, components_.PlaceOf(edge.to), {members[i], j});
      changes |= !edge.idle;
    }
  }
  if (!changes) return true;
  using With = CycleFinder::With;
  if (solver_.Holds(Yes(acyclic_))) {
    std::vector<Lit> clause =
        ClauseOf(space_, cycles_.Find(root, With::kChange, 0).value());
    clause.push_back(No(acyclic_));
    return solver_.Reject(clause);
  }
  const Space::Node& node = space_[members[root]];
  std::optional<Cycle> cycle = cycles_.Find(
      root, FailsAtRest(node) ? With::kAnything : With::kMove, node.owed);
  return !cycle || RejectCycle(*std::move(cycle));
}

bool Runs::Check() {
  components_.Reset();
  const bool fine = std::ranges::all_of(suspects_, [&](Atom suspect) {
    return components_.From(
        suspect,
        [&](const Space::Node& from, const Edge& edge) {
          return Matters(from, edge);
        },
        [&](absl::Span<const Atom> members) { return Judge(members); });
  });
  suspects_.clear();
  return fine;
}

std::optional<Atom> Runs::Decide() {
  budget_.Spend(std::ssize(wanted_));
  std::optional<ViewId> best;
  for (const ViewId id : wanted_) {
    if (!solver_.Holds(Yes(choices_[id].last)) &&
        (!best || choices_[id].activity > choices_[*best].activity))
      best = id;
  }
  if (!best) return std::nullopt;
  const View& view = space_.view(*best);
  if (solver_.Open(view.idle)) return view.idle;
  if (solver_.Open(choices_[*best].last)) return choices_[*best].last;
  Atom option = view.idle;
  while (!solver_.Open(option)) option = view.idle + random_() % view.options;
  return option;
}

void Runs::OnConflict(absl::Span<const Atom> involved) {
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

void Runs::OnBacktrack(int level) {
  for (; waits_.size() > levels_[level]; waits_.pop_back()) {
    std::vector<Atom>& waiting = choices_[waits_.back()].waiting;
    waiting.pop_back();
    if (waiting.empty()) wanted_.pop_back();
  }
  levels_.resize(level);
  suspects_.clear();
}

}  // namespace ringsynth::synth::general

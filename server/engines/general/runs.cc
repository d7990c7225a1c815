#include "server/engines/general/runs.h"

#include <algorithm>

namespace ringsynth::search::general {
namespace {

// In a cause's detail, beside the index of an edge.
constexpr uint32_t kByOneView = 1U << 31;

}  // namespace

Runs::Runs(Space& space, Proof& proof, Budget& budget)
    : space_(space),
      proof_(proof),
      budget_(budget),
      acyclic_(space.AddSwitch()),
      one_view_(space.AddSwitch()),
      unrecorded_(space.AddSwitch()),
      solver_(*this, proof, budget),
      heuristic_(space, solver_, budget),
      components_(space, budget),
      cycles_(space, budget),
      neglects_(space, budget) {
  AtMost(0);
}

Atom Runs::AtMost(size_t rules) {
  while (at_most_.size() <= rules) at_most_.push_back(space_.AddSwitch());
  most_rules_ = rules;
  return at_most_[rules];
}

Atom Runs::Avoiding(Atom start) {
  const Atom avoiding = space_.AddSwitch();
  space_.Expand(start);
  CatchUp();
  for (const Edge& edge : space_[start].edges) {
    if (edge.to > kFalse && !space_[edge.to].watching)
      solver_.Add({No(avoiding), No(edge.to)}, kUnproved);
  }
  return avoiding;
}

absl::StatusOr<Result> Runs::Solve(absl::Span<const Atom> assumptions,
                                   const Phases& phases, int64_t until) {
  CatchUp();
  heuristic_.Adopt(phases);
  return solver_.Solve(assumptions, until);
}

// Tells the solver of what the space has added.
void Runs::CatchUp() {
  if (cyclic_.size() == space_.atoms()) return;
  solver_.Reserve(space_.atoms());
  cyclic_.resize(space_.atoms());
  const auto add = [&](Lemma::Origin reason, const std::vector<Lit>& clause) {
    solver_.Add(clause, proof_.Add({reason, clause}));
  };
  for (; views_ < space_.views(); ++views_) {
    heuristic_.AddView();
    const View& view = space_.view(views_);
    std::vector<Lit> some;
    for (Atom option = view.idle; option < view.idle + view.options; ++option) {
      for (const Lit other : some)
        add(Lemma::Origin::kExclusion, {Not(other), No(option)});
      some.push_back(Yes(option));
    }
    add(Lemma::Origin::kChoice, some);
  }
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
  const absl::Span<const Atom> waiting = heuristic_.Choose(atom);
  return Count(atom) && std::ranges::all_of(waiting, [&](Atom state) {
           space_.Extend(state, atom);
           return Follow(state, atom);
         });
}

bool Runs::Count(Atom option) {
  if (option == space_.view(space_[option].id).idle) return true;
  acting_.push_back(option);
  const Atom limit = at_most_[most_rules_];
  if (acting_.size() <= most_rules_ || !solver_.Holds(Yes(limit))) return true;
  std::vector<Lit> clause = {No(limit)};
  for (const Atom acting : acting_)
    clause.push_back(Yes(space_.view(space_[acting].id).idle));
  return solver_.Reject(clause, kUnproved);
}

bool Runs::Reach(Atom atom) {
  space_.Expand(atom);
  CatchUp();
  for (const Looker looker : space_.LookersOf(atom)) {
    if (const std::optional<Atom> option = heuristic_.Chosen(looker.view)) {
      space_.Extend(atom, *option);
    } else {
      heuristic_.Wait(atom, looker.view);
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
  clause.insert(clause.end(), {No(id.from), No(edge.option), Yes(edge.to)});
}

LemmaId Runs::Cite(Cause cause) {
  if ((cause.detail & kByOneView) != 0) return kUnproved;
  const EdgeId id{cause.about, cause.detail};
  LemmaId& lemma = cited_[{id.from, id.index}];
  if (lemma != kUnproved) return lemma;
  const Edge& edge = space_[id];
  return lemma = proof_.Add({Lemma::Origin::kEdge,
                             {No(id.from), No(edge.option), Yes(edge.to)},
                             {id}});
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
  return from.watching || space_.needs_no_watches();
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
  return solver_.Reject(
      clause, proof_.Add({Lemma::Origin::kCycle, clause, std::move(cycle)}));
}

bool Runs::CheckNeglect(absl::Span<const Atom> members) {
  std::optional<Neglect> found = neglects_.Find(members, cycles_.arcs());
  if (!found) return true;
  std::vector<Lit> clause = ClauseOf(space_, found->cycle);
  if (solver_.Holds(Yes(unrecorded_))) {
    clause.push_back(No(unrecorded_));
    return solver_.Reject(clause, kUnproved);
  }
  return solver_.Reject(clause, proof_.Add({.origin = Lemma::Origin::kNeglect,
                                            .clause = clause,
                                            .edges = std::move(found->cycle),
                                            .node = found->node}));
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
    // The latest, so that the clause is about what has just been decided.
    if (solver_.TimeOf(members[i]) > solver_.TimeOf(members[root])) root = i;
    for (uint32_t j = 0; j < node.edges.size(); ++j) {
      const Edge& edge = node.edges[j];
      if (!Matters(node, edge) || components_.PlaceOf(edge.to) < 0) continue;
      cycles_.AddEdge(i, components_.PlaceOf(edge.to), {members[i], j});
      changes |= !edge.idle;
    }
  }
  if (!changes) return true;
  if (space_.needs_no_watches()) return CheckNeglect(members);
  using With = CycleFinder::With;
  if (solver_.Holds(Yes(acyclic_))) {
    std::vector<Lit> clause =
        ClauseOf(space_, cycles_.Find(root, With::kChange, 0).value());
    clause.push_back(No(acyclic_));
    return solver_.Reject(clause, kUnproved);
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

void Runs::OnBacktrack() {
  heuristic_.OnBacktrack();
  while (!acting_.empty() && !solver_.Holds(Yes(acting_.back())))
    acting_.pop_back();
  suspects_.clear();
}

}  // namespace ringsynth::search::general

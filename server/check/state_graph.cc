#include "server/check/state_graph.h"

#include <algorithm>

#include "server/check/fairness.h"

namespace ringsynth::check {
namespace {

// With the deque's own overhead.
template <typename T>
int64_t BytesOf(const std::deque<T>& items) {
  return std::ssize(items) * int64_t{sizeof(T)} * 9 / 8;
}

Limits WithinIds(Limits limits) {
  limits.states = std::min(limits.states, TupleIndex::kMaxSize);
  return limits;
}

}  // namespace

Worst Max(const Worst& a, const Worst& b) {
  const auto larger = [](std::optional<int64_t> x, std::optional<int64_t> y) {
    return x && y ? std::max(x, y) : std::nullopt;
  };
  return {larger(a.moves, b.moves), larger(a.rounds, b.rounds)};
}

StateGraph::StateGraph(Ring ring, const Model& model,
                       const Algorithm& algorithm, Limits limits)
    : orbits_(ring, model),
      stepper_(ring, model, algorithm),
      budget_(WithinIds(std::move(limits))),
      index_(orbits_.NewIndex()) {
  RINGSYNTH_CHECK(ring.robots <= kMaxAlgorithmRobots);
}

absl::StatusOr<Id> StateGraph::Explore(const State& start) {
  RETURN_IF_ERROR(status_);
  absl::StatusOr<Id> id = Search(start);
  status_ = id.status();
  return id;
}

absl::StatusOr<Id> StateGraph::Explore(const Configuration& start,
                                       absl::Span<const Colour> lights) {
  RINGSYNTH_CHECK(start.ring() == stepper_.ring());
  return Explore(stepper_.goal().Start(start.Positions(), lights));
}

Worst StateGraph::WorstFrom(Id id) const {
  const Node& node = nodes_[id];
  RINGSYNTH_CHECK(node.phase == Phase::kClosed);
  Worst worst{std::nullopt, std::nullopt};
  if (node.fate != Fate::kHolds || IsPerpetual(stepper_.model().task))
    return worst;
  worst.moves = int64_t{node.moves};
  if (node.rounds != kEndless) worst.rounds = node.rounds;
  return worst;
}

std::optional<Id> StateGraph::Find(State state) const {
  for (Robot& robot : state.robots) robot.marked = false;
  return index_.Find(orbits_.Of(state).word);
}

int64_t StateGraph::bytes() const {
  return index_.bytes() + BytesOf(nodes_) + BytesOf(open_) + BytesOf(path_) +
         BytesOf(edges_);
}

absl::StatusOr<Id> StateGraph::Intern(const State& state) {
  const Id id = index_.Insert(orbits_.Of(state).word);
  if (id == nodes_.size()) nodes_.emplace_back();
  RETURN_IF_ERROR(budget_.Admit(size(), bytes()));
  return id;
}

absl::StatusOr<Id> StateGraph::Search(const State& start) {
  // The search for a watch begins while an outer one is under way.
  const size_t depth = path_.size();
  ASSIGN_OR_RETURN(const Id root, Intern(start));
  if (nodes_[root].phase == Phase::kSeen) RETURN_IF_ERROR(Open(root));
  while (path_.size() > depth) {
    Visit& visit = path_.back();
    Node& node = nodes_[visit.id];
    if (edges_.size() == visit.first_edge) {
      const Visit done = visit;
      path_.pop_back();
      if (done.low == node.link) {
        RETURN_IF_ERROR(Close(done));
      } else {
        path_.back().low = std::min(path_.back().low, done.low);
      }
      continue;
    }
    const Edge edge = edges_.back();
    const Node& next = nodes_[edge.to];
    if (next.phase == Phase::kSeen) {
      // The edge stays, and is taken up again once its end has been explored.
      RETURN_IF_ERROR(Open(edge.to));
      continue;
    }
    edges_.pop_back();
    if (next.phase == Phase::kOpen) {
      visit.low = std::min(visit.low, next.link);
      visit.on_cycle = true;
      node.moves_inside |= edge.moves > 0;
    } else {
      node.fate = std::max({node.fate, std::min({next.fate, Fate::kFails})});
      node.moves = std::max<int64_t>({node.moves, next.moves + edge.moves});
      if (next.moves + edge.moves > 0) {
        node.rounds =
            std::max(node.rounds,
                     next.rounds + (edge.is_round && next.rounds != kEndless));
      }
    }
  }
  return root;
}

absl::Status StateGraph::Open(Id id) {
  Node& node = nodes_[id];
  node.phase = Phase::kOpen;
  node.link = static_cast<uint32_t>(open_.size());
  open_.push_back(id);
  path_.push_back({id, node.link, edges_.size()});

  const State state = StateOf(id);
  if (stepper_.goal().Struck(state)) {
    node.fate = Fate::kTrap;
    return absl::OkStatus();
  }
  const auto add_edge = [&](const Step& step) -> absl::Status {
    ASSIGN_OR_RETURN(const Id to, Intern(step.next));
    edges_.push_back({to, static_cast<int16_t>(step.moves), !step.crash});
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(const RobotSet idle, stepper_.ForEachStep(state, add_edge));
  node.at_rest = idle == AllOf(state.robots.size());
  return absl::OkStatus();
}

// For a component in which a run can stay. `all` sums up its members.
absl::Status StateGraph::Judge(const Visit& root, Node& all) {
  const bool perpetual = IsPerpetual(stepper_.model().task);
  const bool bad =
      stepper_.goal().FailsIfKept(StateOf(root.id), all.moves_inside);
  if (root.on_cycle && all.moves > 0) all.rounds = kEndless;
  if (!bad && (!perpetual || all.fate >= Fate::kFails)) return absl::OkStatus();
  bool fair = !root.on_cycle;
  if (!fair) {
    ASSIGN_OR_RETURN(fair, IsFairComponent(root.low));
  }
  if (fair && bad) all.fate = Fate::kTrap;
  if (all.moves_inside && !perpetual)
    all.fate = std::max({all.fate, Fate::kHoldsUnbounded});
  all.recurs = fair && !bad;
  return absl::OkStatus();
}

absl::Status StateGraph::Close(const Visit& root) {
  Node all{.phase = Phase::kClosed, .link = root.id};
  for (size_t i = root.low; i < open_.size(); ++i) {
    const Node& member = nodes_[open_[i]];
    all.fate = std::max({all.fate, member.fate});
    all.moves = std::max<int64_t>({all.moves, member.moves});
    all.rounds = std::max(all.rounds, member.rounds);
    all.moves_inside |= member.moves_inside;
  }
  if (root.on_cycle || nodes_[root.id].at_rest)
    RETURN_IF_ERROR(Judge(root, all));
  const auto set_members = [&] {
    for (size_t i = root.low; i < open_.size(); ++i) nodes_[open_[i]] = all;
  };
  set_members();
  bool in_doubt = all.recurs;
  if (in_doubt && !stepper_.goal().on_ring()) {
    ASSIGN_OR_RETURN(const bool patrols, OnlyRunPatrols(root.id));
    in_doubt = !patrols;
  }
  // Watched states never lead back, so these searches leave the stacks as they
  // are.
  for (size_t i = root.low; in_doubt && i < open_.size(); ++i) {
    ASSIGN_OR_RETURN(const bool fails, SomeWatchFails(open_[i]));
    if (!fails) continue;
    all.fate = Fate::kFails;
    set_members();
    break;
  }
  open_.resize(root.low);
  return absl::OkStatus();
}

absl::StatusOr<bool> StateGraph::IsFairComponent(uint32_t first) {
  const Ring ring = stepper_.ring();
  const size_t members = open_.size() - first;
  RETURN_IF_ERROR(
      budget_.Admit(size(), bytes() + FairnessBytes(members, ring.robots)));
  const auto state_of = [&](size_t member) {
    return StateOf(open_[first + member]);
  };
  const auto member_of = [&](const Orbit& orbit) -> std::optional<size_t> {
    const Node& node = nodes_[index_.Find(orbit.word).value()];
    if (node.phase != Phase::kOpen) return std::nullopt;
    return node.link - first;
  };
  return HasFairCycle({members, state_of, member_of}, orbits_, stepper_,
                      budget_);
}

// Watches take the size of the graph times that of the component. If the
// adversary never has a choice, its one run repeats and can simply be followed.
absl::StatusOr<bool> StateGraph::OnlyRunPatrols(Id id) {
  const auto [robots, nodes] = stepper_.ring();
  const int teams =
      stepper_.model().task == Task::kExclusivePerpetual ? robots : 1;
  std::vector<bool> visited(size_t{1} * teams * nodes);
  size_t left = visited.size();
  const State first = StateOf(id);
  bool round_once = false;
  for (State state = first; left > 0 || !round_once;) {
    int steps = 0;
    State next;
    const auto note = [&](const Step& step) {
      if (++steps == 1) next = step.next;
      return budget_.Poll();
    };
    RETURN_IF_ERROR(stepper_.ForEachStep(state, note).status());
    if (steps != 1) return false;
    state = std::move(next);
    for (size_t i = 0; i < robots; ++i) {
      auto mark = visited[i % teams * nodes + state.robots[i].node];
      left -= !mark;
      mark = true;
    }
    // Of twins only the earlier acts, so their names may never come back.
    if (teams == 1 ? std::ranges::is_permutation(state.robots, first.robots)
                   : state == first)
      return left == 0;
    round_once = round_once || IdOf(state) == id;
  }
  return true;
}

absl::StatusOr<bool> StateGraph::SomeWatchFails(Id id) {
  absl::StatusOr<bool> fails = false;
  stepper_.goal().ForEachWatch(StateOf(id), [&](const State& watch) {
    const absl::StatusOr<Id> watched = Search(watch);
    fails =
        watched.ok() ? absl::StatusOr<bool>(Fails(*watched)) : watched.status();
    return fails.ok() && !*fails;
  });
  return fails;
}

}  // namespace ringsynth::check

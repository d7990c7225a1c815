#include "server/engines/general/space.h"

#include <algorithm>

namespace ringsynth::search::general {
namespace {

// These cover every array that is indexed by atom, the solver's too, at the
// moment when it has doubled.
constexpr int64_t kBytesOfAnAtom = 320;
constexpr int64_t kBytesOfARobot = 24;
constexpr int64_t kBytesOfAView = 640;
constexpr int64_t kWorkOfARobot = 8;

constexpr Robots kEveryone = UINT16_MAX;

bool HasSwap(const State& before, const State& after) {
  for (size_t i = 0; i < before.robots.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (before.robots[i].node == after.robots[j].node &&
          before.robots[j].node == after.robots[i].node)
        return true;
    }
  }
  return false;
}

// Unless it can crash, a robot that has set out for the node will get there.
bool VisitsWatchedNode(const Model& model, const State& state) {
  return std::ranges::any_of(state.robots, [&](Robot robot) {
    return robot.watched &&
           (robot.node == 0 || (model.crashes == 0 &&
                                state.Wrap(robot.node + robot.pending) == 0));
  });
}

}  // namespace

Space::Space(const Model& model, int robots, Budget& budget)
    : model_(model),
      robots_(robots),
      budget_(budget),
      nodes_(kFalse + 1),
      index_(robots + 1, Orbit::kLargestItem) {}

Atom Space::Add(Node node) {
  budget_.Hold(kBytesOfAnAtom);
  nodes_.push_back(std::move(node));
  return atoms() - 1;
}

Atom Space::AddStart(std::vector<State> states) {
  starts_.push_back(std::move(states));
  return Add(
      {.id = static_cast<uint32_t>(starts_.size() - 1), .kind = Kind::kStart});
}

ViewId Space::Intern(const PackedObservation& sight) {
  const auto [found, is_new] = view_ids_.try_emplace(sight.key, views());
  if (!is_new) return found->second;
  budget_.Hold(kBytesOfAView);
  const int moves = sight.way == 0 ? 2 : 3;
  views_.push_back(
      {sight.observation(), atoms(), moves, moves * model_.colours});
  for (int i = 0; i < views_.back().options; ++i)
    Add({.id = found->second, .kind = Kind::kOption});
  return found->second;
}

Action Space::ActionOf(Atom option) const {
  const View& of = views_[nodes_[option].id];
  const int index = static_cast<int>(option - of.idle);
  const int move = index % of.moves;
  return {
      move > 0 && of.moves == 2 ? Move::kEither : Toward(move == 2 ? -1 : move),
      static_cast<Colour>((of.seen.light + index / of.moves) % model_.colours)};
}

State Space::StateOf(Atom state) const {
  return Orbit::Spell(index_.At(nodes_[state].id));
}

void Space::Append(Atom from, const Edge& edge) {
  budget_.Hold(2 * sizeof(Edge));
  nodes_[from].edges.push_back(edge);
}

void Space::Link(Atom from, Edge edge, const State& target) {
  budget_.Spend(kWorkOfARobot * robots_);
  edge.to = kTrue;
  if (!VisitsWatchedNode(model_, target)) {
    const Orbit orbit = Orbit::Of(target, model_.sensor.chirality);
    const TupleIndex::Id id = index_.Insert(orbit.name);
    if (id == state_atoms_.size()) {
      budget_.Hold(kBytesOfARobot * robots_);
      state_atoms_.push_back(Add({.id = id,
                                  .kind = Kind::kState,
                                  .watching = target.watching(),
                                  .gathered = target.gathered()}));
    }
    edge.to = state_atoms_[id];
    edge.renaming = orbit.renaming;
    edge.mirrored = orbit.mirrored;
  }
  Append(from, edge);
}

void Space::AddStep(Atom from, const State& state, Turn turn, Atom option) {
  State next = state;
  Edge edge{from, option, 0, turn, Take(model_.scheduler, turn, next)};
  for (int i = 0; i < robots_; ++i)
    edge.moves += state.robots[i].node != next.robots[i].node;
  if (next.robots == state.robots) {
    edge.idle = true;
    for (uint64_t i = 0; i < robots_; ++i) edge.renaming |= i << (4 * i);
  } else if (model_.task == Task::kExclusivePerpetual &&
             (next.has_tower() || HasSwap(state, next))) {
    // The same step fails the state that watches nothing.
    edge.to = nodes_[from].watching ? kTrue : kFalse;
  } else {
    return Link(from, edge, next);
  }
  Append(from, edge);
}

// If some nodes are left for good, then one of them is next to a node that is
// visited again and again. So only a robot's neighbours need watching.
void Space::AddWatches(Atom from, const State& state) {
  for (int i = 0; i < robots_; ++i) {
    const Robots watched =
        model_.task == Task::kExclusivePerpetual ? Just(i) : kEveryone;
    for (const int side : {1, -1}) {
      Link(from, {.turn = {Turn::Kind::kWatch}},
           state.Watching(state.Wrap(state.robots[i].node + side), watched));
    }
  }
}

void Space::Begin(Atom start, const State& state) {
  const Edge edge{.to = kFalse, .turn = {Turn::Kind::kBegin}};
  if (model_.task == Task::kExclusivePerpetual && state.has_tower())
    return Append(start, edge);
  Link(start, edge, state);
  if (model_.task != Task::kExplore) return;
  // The farthest first: it is the likeliest to be missed, so what is learnt
  // about it serves most often.
  std::vector<std::pair<int, int>> nodes;
  for (int node = 0; node < state.nodes; ++node) {
    int distance = state.nodes;
    for (const Robot robot : state.robots) {
      distance =
          std::min(distance, Ring{0, state.nodes}.Distance(node, robot.node));
    }
    nodes.emplace_back(-distance, node);
  }
  std::ranges::sort(nodes);
  for (const auto& [closeness, node] : nodes)
    Link(start, edge, state.Watching(node, kEveryone));
}

void Space::Expand(Atom atom) {
  if (std::exchange(nodes_[atom].expanded, true)) return;
  if (nodes_[atom].kind == Kind::kStart) {
    for (const State& state : StatesOf(atom)) Begin(atom, state);
    return;
  }
  const State state = StateOf(atom);
  const Robots looking = Lookers(model_.scheduler, state);
  const size_t first = lookers_.size();
  for (int i = 0; i < robots_; ++i) {
    if (!state.robots[i].crashed) nodes_[atom].owed |= Just(i);
    if ((looking & Just(i)) == 0) continue;
    budget_.Spend(kWorkOfARobot * robots_);
    const PackedObservation sight =
        PackedObservation::Of(model_.sensor, state, i);
    lookers_.push_back({Intern(sight), static_cast<uint8_t>(i), sight.way});
  }
  std::ranges::sort(absl::MakeSpan(lookers_).subspan(first), {},
                    [](Looker l) { return std::pair(l.view, l.robot); });
  nodes_[atom].first_looker = first;
  nodes_[atom].lookers = lookers_.size() - first;
  for (const Turn turn : OtherTurns(model_, state))
    AddStep(atom, state, turn, kTrue);
  if (IsPerpetual(model_.task) && !nodes_[atom].watching &&
      BetweenRounds(model_.scheduler, state)) {
    AddWatches(atom, state);
  }
}

void Space::Extend(Atom state, Atom option) {
  for (const Edge& edge : nodes_[state].edges) {
    if (edge.option == option) return;
  }
  const State spelled = StateOf(state);
  const auto [move, light] = ActionOf(option);
  for (const Looker looker : LookersOf(state)) {
    if (looker.view != nodes_[option].id) continue;
    const auto look = [&](int direction) {
      AddStep(state, spelled,
              {Turn::Kind::kLook, looker.robot, static_cast<int8_t>(direction),
               light},
              option);
    };
    if (move == Move::kEither) look(-1);
    look(move == Move::kEither ? 1 : Direction(move) * looker.way);
  }
}

}  // namespace ringsynth::search::general

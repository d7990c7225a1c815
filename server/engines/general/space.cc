#include "server/engines/general/space.h"

#include <algorithm>
#include <set>

#include "common/model/readings.h"

namespace ringsynth::search::general {
namespace {

// These cover every array that is indexed by atom, the solver's too, at the
// moment when it has doubled.
constexpr int64_t kBytesOfAnAtom = 320;
constexpr int64_t kBytesOfARobot = 24;
constexpr int64_t kBytesOfAView = 640;
constexpr int64_t kBytesOfAReading = 512;
constexpr int64_t kWorkOfARobot = 8;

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
           (robot.node == state.watched_node ||
            (model.crashes == 0 &&
             state.After(robot.node, robot.pending) == state.watched_node));
  });
}

std::vector<Graph> GraphsOf(const Instance& instance) {
  std::vector<Graph> graphs;
  for (const RingStarts& each : instance.rings) {
    if (!each.graph.is_ring()) graphs.push_back(each.graph);
  }
  return graphs;
}

}  // namespace

Space::Space(const Instance& instance, Budget& budget)
    : model_(instance.model),
      robots_(instance.robots),
      graphs_(GraphsOf(instance)),
      budget_(budget),
      nodes_(kFalse + 1),
      index_(robots_ + 1, Orbit::LargestItem(graphs_)) {}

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

ViewId Space::AddView(Observation seen, absl::InlinedVector<Move, 8> moves) {
  budget_.Hold(kBytesOfAView);
  const ViewId id = views();
  const int options = static_cast<int>(moves.size()) * model_.colours;
  views_.push_back({std::move(seen), atoms(), std::move(moves), options});
  for (int i = 0; i < options; ++i) Add({.id = id, .kind = Kind::kOption});
  return id;
}

Looker Space::LookOnRing(const State& state, int robot) {
  const auto sight = PackedObservation::Of(model_.sensor, state, robot);
  const auto [found, is_new] = view_ids_.try_emplace(sight.key, views());
  if (is_new && sight.way == 0) {
    AddView(sight.observation(), {Move::kStay, Move::kEither});
  } else if (is_new) {
    AddView(sight.observation(),
            {Move::kStay, Move::kForward, Move::kBackward});
  }
  return {found->second, static_cast<uint8_t>(robot), sight.way};
}

Looker Space::LookOnGraph(const State& state, int robot) {
  Model model = model_;
  model.graph = *state.graph;
  absl::InlinedVector<int, kMostRobots> nodes;
  absl::InlinedVector<Colour, kMostRobots> lights;
  for (const Robot each : state.robots) {
    nodes.push_back(each.node);
    lights.push_back(each.light);
  }
  const auto [entry, is_new] = readings_.try_emplace(
      Observation::Of({robots_, state.nodes}, model, nodes, lights, robot));
  auto& [seen, looker] = *entry;
  looker.robot = static_cast<uint8_t>(robot);
  if (!is_new) return looker;

  const Readings readings(model, seen);
  const int ports = model.graph.Ports(nodes[robot]);
  budget_.Spend(int64_t{model.graph.listed_symmetries()} * (robots_ + ports));
  budget_.Hold(kBytesOfAReading + int64_t{2} * ports);
  std::vector<Move> of_ports(ports, Move::kStay);
  std::set<Move> moves = {Move::kStay};
  for (int port = 0; port < ports; ++port) {
    if (model.graph.Neighbour(nodes[robot], port) == Graph::kWall) continue;
    moves.insert(of_ports[port] = readings.ToLeast(MoveThrough(port)));
  }
  const auto [view, is_new_view] =
      least_readings_.try_emplace(readings.least(), views());
  if (is_new_view) AddView(readings.least(), {moves.begin(), moves.end()});
  looker.view = view->second;
  looker.first_port = moves_of_ports_.size();
  for (const Move move : of_ports)
    moves_of_ports_.push_back(std::distance(moves.begin(), moves.find(move)));
  return looker;
}

Action Space::ActionOf(Atom option) const {
  const View& of = views_[nodes_[option].id];
  const size_t index = option - of.idle;
  return {of.moves[index % of.moves.size()],
          static_cast<Colour>((of.seen.light + index / of.moves.size()) %
                              model_.colours)};
}

void Space::ForEachDirection(const State& state, Looker looker, int move,
                             absl::FunctionRef<void(int)> visit) const {
  if (move == 0) return visit(0);
  if (state.graph == nullptr) {
    if (looker.way == 0) visit(-1);
    return visit(looker.way == 0
                     ? 1
                     : Direction(views_[looker.view].moves[move]) * looker.way);
  }
  for (int port = 0; port < state.graph->Ports(state.robots[looker.robot].node);
       ++port) {
    if (moves_of_ports_[looker.first_port + port] == move)
      visit(kFirstPortDirection + port);
  }
}

State Space::StateOf(Atom state) const {
  return Orbit::Spell(index_.At(nodes_[state].id), graphs_);
}

void Space::Append(Atom from, const Edge& edge) {
  budget_.Hold(2 * sizeof(Edge));
  nodes_[from].edges.push_back(edge);
}

void Space::Link(Atom from, Edge edge, const State& target) {
  budget_.Spend(kWorkOfARobot * robots_);
  edge.to = kTrue;
  if (!VisitsWatchedNode(model_, target)) {
    const Orbit orbit = Orbit::Of(target, model_.sensor.chirality, graphs_);
    // A lattice has a few frames, and another graph may have thousands.
    if (model_.graph.listed_symmetries() > 0)
      budget_.Spend(int64_t{orbit.frames_tried} * robots_);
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
    edge.frame = orbit.frame;
  }
  Append(from, edge);
}

void Space::AddStep(Atom from, const State& state, Turn turn, Atom option) {
  State next = state;
  Edge edge{from, option, 0, 0, turn, Take(model_.scheduler, turn, next)};
  for (int i = 0; i < robots_; ++i)
    edge.moves += state.robots[i].node != next.robots[i].node;
  if (next.robots == state.robots) {
    edge.idle = true;
    for (uint64_t i = 0; i < robots_; ++i) edge.renaming |= i << (4 * i);
  } else if (model_.forbids_collisions() &&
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
    const int node = state.robots[i].node;
    const int ports = state.graph == nullptr ? 2 : state.graph->Ports(node);
    for (int port = 0; port < ports; ++port) {
      const int next = state.After(node, state.graph == nullptr
                                             ? 1 - 2 * port
                                             : kFirstPortDirection + port);
      if (next != Graph::kWall)
        Link(from, {.turn = {Turn::Kind::kWatch}},
             state.Watching(next, watched));
    }
  }
}

void Space::Begin(Atom start, const State& state) {
  const Edge edge{.to = kFalse, .turn = {Turn::Kind::kBegin}};
  if (model_.forbids_collisions() && state.has_tower())
    return Append(start, edge);
  Link(start, edge, state);
  if (model_.task != Task::kExplore) return;
  // The farthest first: it is the likeliest to be missed, so what is learnt
  // about it serves most often.
  std::vector<std::pair<int, int>> nodes;
  for (int node = 0; node < state.nodes; ++node) {
    int distance = state.nodes;
    for (const Robot robot : state.robots) {
      distance = std::min(distance, state.Distance(node, robot.node));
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
    lookers_.push_back(graphs_.empty() ? LookOnRing(state, i)
                                       : LookOnGraph(state, i));
  }
  std::ranges::sort(absl::MakeSpan(lookers_).subspan(first), {},
                    [](Looker l) { return std::pair(l.view, l.robot); });
  nodes_[atom].first_looker = first;
  nodes_[atom].lookers = lookers_.size() - first;
  for (const Turn turn : OtherTurns(model_, state))
    AddStep(atom, state, turn, kTrue);
  if (IsPerpetual(model_.task) && !needs_no_watches() &&
      !nodes_[atom].watching && BetweenRounds(model_.scheduler, state)) {
    AddWatches(atom, state);
  }
}

void Space::Extend(Atom state, Atom option) {
  for (const Edge& edge : nodes_[state].edges) {
    if (edge.option == option) return;
  }
  const State spelled = StateOf(state);
  const View& view = views_[nodes_[option].id];
  const int move = static_cast<int>((option - view.idle) % view.moves.size());
  const Colour light = ActionOf(option).light;
  for (const Looker looker : LookersOf(state)) {
    if (looker.view != nodes_[option].id) continue;
    ForEachDirection(spelled, looker, move, [&](int direction) {
      AddStep(state, spelled,
              {Turn::Kind::kLook, looker.robot, static_cast<int8_t>(direction),
               light},
              option);
    });
  }
}

}  // namespace ringsynth::search::general

#include "tests/check/plain_graph.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "common/base/status.h"
#include "tests/check/plain_board.h"

namespace ringsynth::check {
namespace {

class PlainExplorer {
 public:
  using State = PlainGraph::State;
  using Robot = PlainGraph::Robot;
  using Edge = PlainGraph::Edge;
  using Next = PlainGraph::Next;

  PlainExplorer(PlainGraph& graph, const Algorithm& algorithm)
      : graph_(graph),
        algorithm_(algorithm),
        model_(graph.model),
        k_(graph.ring.robots),
        n_(graph.ring.nodes) {
    if (!model_.graph.is_ring()) board_.emplace(model_);
  }

  std::vector<int> AddStart(const Placement& start) {
    State state;
    int node = 0;
    for (int i = 0; i < k_; ++i) {
      state.robots[i].node = board_ ? start.nodes[i] : node % n_;
      if (!start.lights.empty()) state.robots[i].light = start.lights[i];
      if (!board_) node += start.gaps[i] + 1;
    }
    if (model_.scheduler != Scheduler::kRoundRobin) return {Intern(state)};
    std::vector<int> roots;
    std::iota(state.queue.begin(), state.queue.begin() + k_, 0);
    do {
      roots.push_back(Intern(state));
    } while (
        std::next_permutation(state.queue.begin(), state.queue.begin() + k_));
    return roots;
  }

  void Expand(int from) {
    from_ = from;
    now_ = graph_.states[from];
    unsigned alive = 0;
    for (int i = 0; i < k_; ++i) {
      if (now_.robots[i].crashed) continue;
      alive |= 1U << i;
      if (now_.robots[i].next == Next::kLook) choices_[i] = Choices(i);
    }
    if (k_ - std::popcount(alive) < model_.crashes) AddCrashes();
    switch (model_.scheduler) {
      case Scheduler::kFsync:
        AddRounds(now_, alive, 0);
        break;
      case Scheduler::kSsync:
        for (unsigned some = alive; some != 0; some = (some - 1) & alive) {
          AddRounds(now_, some, 0);
        }
        break;
      case Scheduler::kSequential:
        for (int i = 0; i < k_; ++i) {
          if (!now_.robots[i].crashed) AddRounds(now_, 1U << i, 0);
        }
        break;
      case Scheduler::kRoundRobin: {
        State next = now_;
        std::rotate(next.queue.begin(), next.queue.begin() + 1,
                    next.queue.begin() + k_);
        AddRounds(next, alive & 1U << now_.queue[0], 0);
        break;
      }
      case Scheduler::kAsync:
        for (int i = 0; i < k_; ++i) {
          if (!now_.robots[i].crashed) AddEvents(i);
        }
        break;
    }
  }

 private:
  struct Choice {
    friend bool operator==(const Choice&, const Choice&) = default;

    int direction;  // What it adds to the number of the node.
    Colour light;
  };

  int Walk(int node, int edges) const {
    return ((node + edges) % n_ + n_) % n_;
  }

  bool IsHidden(const Robot& me, int edges) const {
    for (int step = 1; model_.sensor.opaque && step < std::abs(edges); ++step) {
      for (int i = 0; i < k_; ++i) {
        if (now_.robots[i].node == Walk(me.node, edges < 0 ? -step : step))
          return true;
      }
    }
    return false;
  }

  // A robot that sees round a small ring cannot tell that it sees itself.
  Observation Sense(const Robot& me, int facing) const {
    const int sight = model_.sensor.visibility;
    Observation seen;
    seen.nodes = sight == 0 ? n_ : 0;
    seen.light = me.light;
    for (int offset = -sight; offset <= (sight == 0 ? n_ - 1 : sight);
         ++offset) {
      if (IsHidden(me, facing * offset)) continue;
      const int node = Walk(me.node, facing * offset);
      for (int colour = 0; colour < model_.colours; ++colour) {
        int count = 0;
        for (int i = 0; i < k_; ++i) {
          count +=
              now_.robots[i].node == node && now_.robots[i].light == colour;
        }
        if (count == 0) continue;
        seen.sightings.push_back(
            {offset, static_cast<Colour>(colour),
             static_cast<int16_t>(std::min(
                 count, PlainCap(model_.sensor.multiplicity, offset == 0)))});
      }
    }
    return seen;
  }

  // The adversary picks the robot's frame before each look.
  std::vector<Choice> ChoicesOnBoard(int robot) {
    std::vector<int> nodes;
    std::vector<Colour> lights;
    for (int i = 0; i < k_; ++i) {
      nodes.push_back(now_.robots[i].node);
      lights.push_back(now_.robots[i].light);
    }
    std::vector<Choice>& choices = known_[{nodes, lights, robot}];
    if (!choices.empty()) return choices;
    for (const auto& [seen, targets] : board_->Sights(nodes, lights, robot)) {
      const auto [move, light] = algorithm_.Decide(seen).value().action;
      const int to =
          move == Move::kStay ? nodes[robot] : targets.at(PortOf(move));
      RINGSYNTH_CHECK(to != PlainBoard::kNowhere);
      const Choice choice = {to - nodes[robot], light};
      if (std::ranges::count(choices, choice) == 0) choices.push_back(choice);
    }
    return choices;
  }

  // Without chirality, the adversary turns the robot before each look.
  std::vector<Choice> Choices(int robot) {
    if (board_) return ChoicesOnBoard(robot);
    std::vector<Choice> choices;
    for (const int facing : {1, -1}) {
      if (facing < 0 && model_.sensor.chirality) break;
      const Action action =
          algorithm_.Decide(Sense(now_.robots[robot], facing)).value().action;
      Choice choice = {facing, action.light};
      if (action.move == Move::kStay) choice.direction = 0;
      if (action.move == Move::kBackward) choice.direction = -facing;
      if (choices.empty() || choices[0] != choice) choices.push_back(choice);
    }
    return choices;
  }

  int Intern(State state) {
    for (int i = 0; model_.task == Task::kExplore && i < k_; ++i) {
      state.visited |= 1U << state.robots[i].node;
    }
    const auto [entry, fresh] =
        ids_.try_emplace(std::bit_cast<Bytes>(state), graph_.states.size());
    if (fresh) graph_.states.push_back(state);
    return entry->second;
  }

  void AddEdge(const State& next, unsigned actors) {
    Edge edge = {from_, Intern(next), actors};
    for (int i = 0; i < k_; ++i) {
      if (next.robots[i].node == now_.robots[i].node) continue;
      ++edge.moves;
      for (int j = 0; j < i; ++j) {
        if (next.robots[i].node == now_.robots[j].node &&
            next.robots[j].node == now_.robots[i].node) {
          edge.swap = true;
        }
      }
    }
    graph_.edges.push_back(edge);
  }

  void AddCrashes() {
    for (int i = 0; i < k_; ++i) {
      const Robot& robot = now_.robots[i];
      if (robot.crashed) continue;
      State next = now_;
      next.robots[i] = {robot.node, robot.light, true};
      AddEdge(next, 0);
    }
  }

  // The actors from `robot` on look at the old state, and change `next`.
  void AddRounds(State next, unsigned actors, int robot) {
    while (robot < k_ && (actors >> robot & 1) == 0) ++robot;
    if (robot == k_) {
      AddEdge(next, actors);
      return;
    }
    for (const Choice choice : choices_[robot]) {
      next.robots[robot].node = Walk(now_.robots[robot].node, choice.direction);
      next.robots[robot].light = choice.light;
      AddRounds(next, actors, robot + 1);
    }
  }

  void AddEvents(int robot) {
    State next = now_;
    Robot& me = next.robots[robot];
    switch (me.next) {
      case Next::kLook:
        for (const Choice choice : choices_[robot]) {
          me.next = model_.colours > 1 ? Next::kLight : Next::kMove;
          me.direction = static_cast<int8_t>(choice.direction);
          me.new_light = choice.light;
          AddEdge(next, 1U << robot);
        }
        return;
      case Next::kLight:
        me = {me.node, me.new_light, false, Next::kMove, me.direction};
        break;
      case Next::kMove:
        me = {static_cast<uint8_t>(Walk(me.node, me.direction)), me.light};
        break;
    }
    AddEdge(next, 1U << robot);
  }

  static_assert(std::has_unique_object_representations_v<State>);
  using Bytes = std::array<uint32_t, sizeof(State) / sizeof(uint32_t)>;

  PlainGraph& graph_;
  const Algorithm& algorithm_;
  const Model& model_;
  const int k_;
  const int n_;
  std::optional<PlainBoard> board_;  // Empty on a ring.
  absl::flat_hash_map<std::tuple<std::vector<int>, std::vector<Colour>, int>,
                      std::vector<Choice>>
      known_;
  absl::flat_hash_map<Bytes, int> ids_;
  // Of the state that is being expanded.
  int from_ = 0;
  State now_;
  std::array<std::vector<Choice>, PlainGraph::kMostRobots> choices_;
};

}  // namespace

std::optional<PlainGraph> PlainGraph::Of(Ring ring, const Model& model,
                                         const Algorithm& algorithm,
                                         const std::vector<Placement>& starts,
                                         int most_states) {
  PlainGraph graph = {.ring = ring, .model = model};
  PlainExplorer explorer(graph, algorithm);
  for (const Placement& start : starts) {
    graph.roots.push_back(explorer.AddStart(start));
  }
  for (int state = 0; state < graph.states.size(); ++state) {
    if (graph.states.size() > most_states) return std::nullopt;
    explorer.Expand(state);
  }
  return graph;
}

}  // namespace ringsynth::check

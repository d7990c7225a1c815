#include "server/engines/general/state.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace ringsynth::search::general {
namespace {

template <typename Test>
Robots Those(const State& state, Test test) {
  Robots those = 0;
  for (size_t i = 0; i < state.robots.size(); ++i) {
    if (test(state.robots[i])) those |= Just(i);
  }
  return those;
}

Robots NotYetLooked(const State& state) {
  return Those(state, [](Robot r) { return !r.crashed && r.age == 0; });
}

Robots Busy(const State& state) {
  return Those(state, [](Robot r) { return r.busy(); });
}

void Act(const State& state, Robot& robot) {
  robot.light = robot.next_light;
  robot.node = state.After(robot.node, std::exchange(robot.pending, 0));
}

// Round robin: closes the ranks behind a robot.
void LeaveOrder(State& state, Robot& robot) {
  const int age = std::exchange(robot.age, 0);
  for (Robot& other : state.robots) other.age -= age > 0 && other.age > age;
}

void Look(Scheduler scheduler, Turn turn, State& state) {
  Robot& robot = state.robots[turn.robot];
  robot.pending = turn.direction;
  robot.next_light = turn.light;
  switch (scheduler) {
    case Scheduler::kFsync:
      robot.age = 1;
      break;
    case Scheduler::kSsync:
    case Scheduler::kAsync:
      break;
    case Scheduler::kRoundRobin:
      LeaveOrder(state, robot);
      for (Robot& other : state.robots) other.age += other.age > 0;
      robot.age = 1;
      [[fallthrough]];
    case Scheduler::kSequential:
      Act(state, robot);
      break;
  }
}

// The bits of a pending move. A ring's states take less room.
constexpr int kWayBits = 2;
constexpr int kPortBits = 7;

// The node comes first. `way` is the pending direction plus 1.
uint32_t Pack(Robot robot, int node, int way, int way_bits) {
  return ((node << 6 | robot.light << 3 | robot.next_light) << way_bits | way)
             << 6 |
         robot.age << 2 | robot.crashed << 1 | robot.watched;
}

Robot Unpack(uint64_t item, int way_bits) {
  const auto bits = [&](int from, int count) {
    return static_cast<uint8_t>(item >> from & ((1U << count) - 1));
  };
  return {bits(12 + way_bits, 8),
          bits(9 + way_bits, 3),
          bits(6 + way_bits, 3),
          static_cast<int8_t>(bits(6, way_bits) - 1),
          bits(2, 4),
          bits(1, 1) != 0,
          bits(0, 1) != 0};
}

static_assert(kMostNodes <= 128 && kMostGraphNodes <= 256 && kMaxColours <= 8 &&
              kMostRobots < 16 &&
              kFirstPortDirection + kMaxDegree < 1 << kPortBits);

// The least of the sorted lists of robots that it is offered.
class LeastItems {
 public:
  explicit LeastItems(int count) : count_(count) { least_[0] = UINT32_MAX; }

  template <typename ItemOf>
  void Offer(Graph::Frame frame, ItemOf item_of) {
    for (int i = 0; i < count_; ++i) {
      const uint32_t item = item_of(i) << 4 | i;
      int at = i;
      for (; at > 0 && items_[at - 1] > item; --at) items_[at] = items_[at - 1];
      items_[at] = item;
    }
    int same = 0;
    while (same < count_ && items_[same] >> 4 == least_[same] >> 4) ++same;
    if (same == count_ || items_[same] > least_[same]) return;
    least_ = items_;
    frame_ = frame;
  }

  Orbit WithLast(uint64_t last) const {
    Orbit orbit{.frame = frame_};
    for (int i = 0; i < count_; ++i) {
      orbit.name.push_back(least_[i] >> 4);
      orbit.renaming |= static_cast<uint64_t>(i) << (4 * (least_[i] & 15));
    }
    orbit.name.push_back(last);
    return orbit;
  }

 private:
  const int count_;
  // Each item has the robot's number in four further bits.
  std::array<uint32_t, kMostRobots> least_{};
  std::array<uint32_t, kMostRobots> items_{};
  Graph::Frame frame_ = 0;
};

// Its last item is the number of the graph and the watched node.
Orbit OrbitOnGraph(const State& state, bool chirality, uint64_t number) {
  const Graph& graph = *state.graph;
  const int count = static_cast<int>(state.robots.size());
  const bool watching = state.watching();
  LeastItems least(count);
  int watched = 0;
  int tried = 0;
  for (int first = 0; first < (watching ? 1 : count); ++first) {
    const int anchor = watching ? state.watched_node : state.robots[first].node;
    for (const Graph::Frame frame : graph.FramesAt(anchor, chirality)) {
      ++tried;
      if (watching) watched = graph.Map(frame, anchor);
      least.Offer(frame, [&](int i) {
        const Robot robot = state.robots[i];
        const int direction =
            robot.pending == 0
                ? 0
                : kFirstPortDirection +
                      graph.MapPort(frame, robot.node,
                                    robot.pending - kFirstPortDirection);
        return Pack(robot, graph.Map(frame, robot.node), direction + 1,
                    kPortBits);
      });
    }
  }
  Orbit orbit = least.WithLast(number * kMostGraphNodes + watched);
  orbit.frames_tried = tried;
  return orbit;
}

}  // namespace

State State::Of(int nodes, const Graph* graph, const Placement& start) {
  State state{.nodes = nodes, .graph = graph};
  for (const int node : start.Positions()) {
    const Colour light =
        start.lights.empty() ? 0 : start.lights[state.robots.size()];
    state.robots.push_back({static_cast<uint8_t>(node), light, light});
  }
  return state;
}

State State::Watching(int node, Robots watched) const {
  State turned = *this;
  if (graph != nullptr) turned.watched_node = node;
  for (size_t i = 0; i < robots.size(); ++i) {
    if (graph == nullptr) turned.robots[i].node = Wrap(robots[i].node - node);
    turned.robots[i].watched = (watched & Just(i)) != 0;
  }
  return turned;
}

bool State::watching() const {
  return std::ranges::any_of(robots, &Robot::watched);
}

bool State::gathered() const {
  return std::ranges::count(robots, robots[0].node, &Robot::node) ==
         std::ssize(robots);
}

bool State::has_tower() const {
  return std::ranges::any_of(robots, [&](Robot robot) {
    return std::ranges::count(robots, robot.node, &Robot::node) > 1;
  });
}

Robots Lookers(Scheduler scheduler, const State& state) {
  switch (scheduler) {
    case Scheduler::kFsync: {
      // All must look, and their order makes no difference.
      const Robots left = NotYetLooked(state);
      return left == 0 ? 0 : Just(std::countr_zero(left));
    }
    case Scheduler::kRoundRobin: {
      if (const Robots unplaced = NotYetLooked(state)) return unplaced;
      return Just(std::ranges::max_element(state.robots, {}, &Robot::age) -
                  state.robots.begin());
    }
    case Scheduler::kSsync:
    case Scheduler::kAsync:
    case Scheduler::kSequential:
      break;
  }
  return Those(state, [](Robot r) { return !r.crashed && !r.busy(); });
}

bool BetweenRounds(Scheduler scheduler, const State& state) {
  switch (scheduler) {
    case Scheduler::kFsync:
      return std::ranges::none_of(state.robots, &Robot::age);
    case Scheduler::kSsync:
      return Busy(state) == 0;
    case Scheduler::kAsync:
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      break;
  }
  return true;
}

absl::InlinedVector<Turn, kMostRobots> OtherTurns(const Model& model,
                                                  const State& state) {
  absl::InlinedVector<Turn, kMostRobots> turns;
  if (!BetweenRounds(model.scheduler, state)) {
    if (model.scheduler == Scheduler::kSsync || NotYetLooked(state) == 0)
      turns.push_back({Turn::Kind::kRound});
    return turns;
  }
  const bool may_crash =
      std::ranges::count_if(state.robots, &Robot::crashed) < model.crashes;
  for (size_t i = 0; i < state.robots.size(); ++i) {
    const auto robot = static_cast<uint8_t>(i);
    if (state.robots[i].busy()) turns.push_back({Turn::Kind::kGoOn, robot});
    if (may_crash && !state.robots[i].crashed)
      turns.push_back({Turn::Kind::kCrash, robot});
  }
  return turns;
}

Robots Take(Scheduler scheduler, Turn turn, State& state) {
  Robot& robot = state.robots[turn.robot];
  switch (turn.kind) {
    case Turn::Kind::kLook:
      Look(scheduler, turn, state);
      return Just(turn.robot);
    case Turn::Kind::kGoOn:
      if (robot.light == robot.next_light) Act(state, robot);
      robot.light = robot.next_light;
      return Just(turn.robot);
    case Turn::Kind::kRound: {
      const Robots busy = Busy(state);
      for (Robot& each : state.robots) {
        Act(state, each);
        each.age = 0;
      }
      return busy;
    }
    case Turn::Kind::kCrash:
      LeaveOrder(state, robot);
      robot.crashed = true;
      robot.pending = 0;
      robot.next_light = robot.light;
      break;
    case Turn::Kind::kWatch:
    case Turn::Kind::kBegin:
      break;
  }
  return 0;
}

Orbit Orbit::Of(const State& state, bool chirality,
                absl::Span<const Graph> graphs) {
  if (state.graph != nullptr)
    return OrbitOnGraph(state, chirality, state.graph - graphs.data());
  const int count = static_cast<int>(state.robots.size());
  const bool watching = state.watching();
  LeastItems least(count);
  for (int first = 0; first < (watching ? 1 : count); ++first) {
    const int origin = watching ? 0 : state.robots[first].node;
    for (int way = 1; way >= (chirality ? 1 : -1); way -= 2) {
      least.Offer(way < 0, [&](int i) {
        const Robot robot = state.robots[i];
        return Pack(robot, state.Wrap(way * (robot.node - origin)),
                    robot.pending * way + 1, kWayBits);
      });
    }
  }
  return least.WithLast(state.nodes);
}

State Orbit::Spell(absl::Span<const uint64_t> name,
                   absl::Span<const Graph> graphs) {
  State state{static_cast<int>(name.back())};
  if (!graphs.empty()) {
    state.graph = &graphs[name.back() / kMostGraphNodes];
    state.nodes = state.graph->nodes();
    state.watched_node = static_cast<int>(name.back() % kMostGraphNodes);
  }
  name.remove_suffix(1);
  for (const uint64_t item : name)
    state.robots.push_back(Unpack(item, graphs.empty() ? kWayBits : kPortBits));
  return state;
}

uint64_t Orbit::LargestItem(absl::Span<const Graph> graphs) {
  return (uint64_t{1} << (graphs.empty() ? 19 + kWayBits : 20 + kPortBits)) - 1;
}

}  // namespace ringsynth::search::general

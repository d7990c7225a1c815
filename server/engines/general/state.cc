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
  robot.node = state.Wrap(robot.node + std::exchange(robot.pending, 0));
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

// 21 bits, with the node first.
uint32_t Pack(Robot robot, int node, int way) {
  return node << 14 | robot.light << 11 | robot.next_light << 8 |
         (robot.pending * way + 1) << 6 | robot.age << 2 | robot.crashed << 1 |
         robot.watched;
}

Robot Unpack(uint64_t item) {
  const auto bits = [&](int from, int count) {
    return static_cast<uint8_t>(item >> from & ((1U << count) - 1));
  };
  return {bits(14, 7),    bits(11, 3),
          bits(8, 3),     static_cast<int8_t>(bits(6, 2) - 1),
          bits(2, 4),     bits(1, 1) != 0,
          bits(0, 1) != 0};
}

static_assert(kMostNodes <= 128 && kMaxColours <= 8 && kMostRobots < 16);

}  // namespace

State State::Of(int nodes, const Placement& start) {
  State state{nodes};
  int node = 0;
  for (size_t i = 0; i < start.gaps.size(); ++i) {
    const Colour light = start.lights.empty() ? 0 : start.lights[i];
    state.robots.push_back({static_cast<uint8_t>(node), light, light});
    node = (node + start.gaps[i] + 1) % nodes;
  }
  return state;
}

State State::Watching(int node, Robots watched) const {
  State turned = *this;
  for (size_t i = 0; i < robots.size(); ++i) {
    turned.robots[i].node = Wrap(robots[i].node - node);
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

Orbit Orbit::Of(const State& state, bool chirality) {
  const int count = static_cast<int>(state.robots.size());
  const bool watching = state.watching();
  // Each item has the robot's number in four further bits.
  std::array<uint32_t, kMostRobots> least{};
  std::array<uint32_t, kMostRobots> items{};
  least[0] = UINT32_MAX;
  Orbit orbit;
  for (int first = 0; first < (watching ? 1 : count); ++first) {
    const int origin = watching ? 0 : state.robots[first].node;
    for (int way = 1; way >= (chirality ? 1 : -1); way -= 2) {
      for (int i = 0; i < count; ++i) {
        const Robot robot = state.robots[i];
        const int node = state.Wrap(way * (robot.node - origin));
        const uint32_t item = Pack(robot, node, way) << 4 | i;
        int at = i;
        for (; at > 0 && items[at - 1] > item; --at) items[at] = items[at - 1];
        items[at] = item;
      }
      int same = 0;
      while (same < count && items[same] >> 4 == least[same] >> 4) ++same;
      if (same == count || items[same] > least[same]) continue;
      least = items;
      orbit.mirrored = way < 0;
    }
  }
  for (int i = 0; i < count; ++i) {
    orbit.name.push_back(least[i] >> 4);
    orbit.renaming |= static_cast<uint64_t>(i) << (4 * (least[i] & 15));
  }
  orbit.name.push_back(state.nodes);
  return orbit;
}

State Orbit::Spell(absl::Span<const uint64_t> name) {
  State state{static_cast<int>(name.back())};
  name.remove_suffix(1);
  for (const uint64_t item : name) state.robots.push_back(Unpack(item));
  return state;
}

}  // namespace ringsynth::search::general

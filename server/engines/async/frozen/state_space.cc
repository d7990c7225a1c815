#include "server/engines/async/frozen/state_space.h"

#include <algorithm>

namespace ringsynth::search::async {
namespace {

constexpr int kWorkOfANewEdge = 40;

// The robots as seen in one frame.
struct Reading {
  uint32_t pending = 0;
  uint32_t first_robot_first = 0;  // The same moves, in another order.
  Edge edge;
};

Reading ReadIn(Frame frame, const Configuration& configuration,
               const Robots& robots) {
  const int origin = configuration.towers()[frame.first_tower].node;
  const int sign = frame.mirrored ? -1 : 1;
  absl::InlinedVector<std::pair<Robot, int>, kMaxAsyncRobots> sorted;
  for (const Robot& robot : robots) {
    const int node = configuration.ring().Wrap(sign * (robot.node - origin));
    sorted.emplace_back(Robot{node, sign * robot.pending}, sorted.size());
  }
  std::ranges::sort(sorted);
  Reading reading{.edge = {.mirrored = frame.mirrored}};
  for (uint64_t place = 0; place < sorted.size(); ++place) {
    const auto [robot, before] = sorted[place];
    reading.pending |= static_cast<uint32_t>(robot.pending & 3) << (2 * place);
    reading.first_robot_first =
        4 * reading.first_robot_first + robot.pending + 1;
    reading.edge.places |= place << (4 * before);
  }
  return reading;
}

}  // namespace

StateSpace::StateSpace(const Catalog& catalog, Budget& budget,
                       TieBreak tie_break)
    : catalog_(catalog), budget_(budget), tie_break_(tie_break) {
  RINGSYNTH_CHECK(robots() <= kMaxAsyncRobots);
  for (ClassId id = 0; id < catalog.size(); ++id) Add({id, 0});
}

// With its entries in the map and in the searches' arrays, as they grow.
int64_t StateSpace::BytesPerState(Ring ring) {
  return 128 + int64_t{2} * ring.robots * int64_t{sizeof(Edge) + 2};
}

StateId StateSpace::Add(State state) {
  budget_.Hold(BytesPerState(catalog_.ring()));
  states_.push_back(state);
  edges_.resize(edges_.size() + turn_count());
  return size() - 1;
}

Robots StateSpace::RobotsOf(StateId id) const {
  Robots robots;
  for (const Tower& tower : catalog_.At(ClassOf(id)).rep().towers()) {
    for (int i = 0; i < tower.robots; ++i) {
      robots.push_back(
          {tower.node, Pending(id, static_cast<int>(robots.size()))});
    }
  }
  return robots;
}

const Edge& StateSpace::Follow(StateId id, Turn turn) {
  budget_.Spend(1);
  const int number = 2 * turn.robot + turn.backward;
  Edge& edge = edges_[size_t{id} * turn_count() + number];
  if (edge.to != Edge::kUnknown) return edge;

  budget_.Spend(kWorkOfANewEdge);
  Robots robots = RobotsOf(id);
  Robot& robot = robots[turn.robot];
  robot = robot.pending == 0
              ? Robot{robot.node, turn.backward ? -1 : 1}
              : Robot{catalog_.ring().Wrap(robot.node + robot.pending), 0};
  return edge = Locate(robots);
}

Edge StateSpace::Locate(const Robots& robots) {
  Towers towers;
  for (const Robot& robot : robots) towers.push_back({robot.node, 1});
  const Configuration configuration(catalog_.ring(), std::move(towers));
  Frame frame;
  const ConfigClass of = ConfigClass::Of(configuration, &frame);

  // Where several frames read rep(), the pending moves break the tie.
  Reading least = ReadIn(frame, configuration, robots);
  if (of.symmetry() != Symmetry::kRigid) {
    for (int i = 0; i < 2 * configuration.tower_count(); ++i) {
      const Frame other{i / 2, i % 2 == 1};
      if (other.Read(configuration) != of.rep()) continue;
      const Reading reading = ReadIn(other, configuration, robots);
      if (tie_break_ == TieBreak::kByLastRobot
              ? reading.pending < least.pending
              : reading.first_robot_first < least.first_robot_first) {
        least = reading;
      }
    }
  }
  least.edge.to = catalog_.IdOf(of);
  if (least.pending != 0) {
    const auto [found, is_new] =
        unclean_.try_emplace({least.edge.to, least.pending}, size());
    if (is_new) Add({least.edge.to, least.pending});
    least.edge.to = found->second;
  }
  return least.edge;
}

}  // namespace ringsynth::search::async

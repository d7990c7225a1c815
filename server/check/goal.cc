#include "server/check/goal.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace ringsynth::check {
namespace {

using Kind = Run::Violation::Kind;

bool Occupied(const State& state, int node) {
  return std::ranges::count(state.robots, node, &Robot::node) > 0;
}

void MarkSwaps(const State& before, State& next) {
  for (size_t i = 0; i < next.robots.size(); ++i) {
    if (next.robots[i].node == before.robots[i].node) continue;
    for (size_t j = 0; j < i; ++j) {
      if (next.robots[i].node == before.robots[j].node &&
          next.robots[j].node == before.robots[i].node) {
        next.robots[i].swapped = next.robots[j].swapped = true;
      }
    }
  }
}

}  // namespace

State Goal::Start(absl::Span<const int> positions,
                  absl::Span<const Colour> lights) const {
  State state;
  for (size_t i = 0; i < positions.size(); ++i) {
    const Colour light = lights.empty() ? 0 : lights[i];
    state.robots.push_back({positions[i], 0, light, light});
  }
  if (task_ != Task::kExplore) return state;
  if (!on_ring_) {
    state.unvisited = {{0, ring_.nodes - 1}};
    for (const int node : positions) Visit(node, state);
    return state;
  }
  std::vector<int> nodes(positions.begin(), positions.end());
  std::ranges::sort(nodes);
  nodes.push_back(nodes.front() + ring_.nodes);
  for (size_t i = 1; i < nodes.size(); ++i) {
    if (nodes[i] - nodes[i - 1] < 2) continue;
    state.unvisited.push_back(
        {ring_.Wrap(nodes[i - 1] + 1), ring_.Wrap(nodes[i] - 1)});
  }
  return state;
}

// On a ring, a robot can enter an arc only at one of its ends.
void Goal::Visit(int node, State& state) const {
  for (auto arc = state.unvisited.begin(); arc != state.unvisited.end();
       ++arc) {
    if (arc->first == node && arc->last == node) {
      state.unvisited.erase(arc);
      return;
    }
    if (!on_ring_ && arc->first < node && node < arc->last) {
      const Arc before{std::exchange(arc->first, node + 1), node - 1};
      state.unvisited.insert(arc, before);
      return;
    }
    if (arc->first == node) arc->first = ring_.Wrap(node + 1);
    if (arc->last == node) arc->last = ring_.Wrap(node - 1);
  }
}

bool Goal::Follow(const State& before, State& next) const {
  if (exclusive_) MarkSwaps(before, next);
  switch (task_) {
    case Task::kGather:
      return true;
    case Task::kExplore:
      for (const Robot& robot : next.robots) Visit(robot.node, next);
      return true;
    case Task::kPerpetual:
      return next.unvisited.empty() || !Occupied(next, next.unvisited[0].first);
    case Task::kExclusivePerpetual:
      break;
  }
  return std::ranges::none_of(next.robots, [&](const Robot& robot) {
    return robot.watched && robot.node == next.unvisited[0].first;
  });
}

std::optional<Run::Violation> Goal::Struck(const State& state) const {
  if (!exclusive_) return std::nullopt;
  for (int i = 0; i < ring_.robots; ++i) {
    for (int j = i + 1; j < ring_.robots; ++j) {
      const int node = state.robots[i].node;
      if (node == state.robots[j].node)
        return {{Kind::kCollision, node, {i, j}}};
    }
  }
  if (Those(state, &Robot::swapped) == 0) return std::nullopt;
  return {{Kind::kSwap}};
}

bool Goal::FailsIfKept(const State& state, bool moving) const {
  switch (task_) {
    case Task::kGather:
      return moving || std::ranges::count(state.robots, state.robots[0].node,
                                          &Robot::node) < ring_.robots;
    case Task::kExplore:
      return moving || !state.unvisited.empty();
    case Task::kPerpetual:
    case Task::kExclusivePerpetual:
      break;
  }
  return !state.unvisited.empty();
}

Run::Violation Goal::ViolationIn(const State& state, bool moving) const {
  if (state.unvisited.empty())
    return {moving ? Kind::kNeverStop : Kind::kApart};
  Run::Violation violation{
      IsPerpetual(task_) ? Kind::kAbandoned : Kind::kUnvisited,
      std::ranges::min(state.unvisited).first};
  if (const RobotSet watched = Those(state, &Robot::watched)) {
    violation.robots = {std::countr_zero(watched)};
  }
  return violation;
}

void Goal::ForEachWatch(const State& state,
                        absl::FunctionRef<bool(const State&)> visit) const {
  if (!IsPerpetual(task_) || !state.unvisited.empty()) return;
  State watch = state;
  for (int node = 0; node < ring_.nodes; ++node) {
    watch.unvisited = {{node, node}};
    if (task_ == Task::kPerpetual) {
      if (!Occupied(state, node) && !visit(watch)) return;
      continue;
    }
    for (Robot& robot : watch.robots) {
      robot.watched = true;
      if (robot.node != node && !visit(watch)) return;
      robot.watched = false;
    }
  }
}

}  // namespace ringsynth::check

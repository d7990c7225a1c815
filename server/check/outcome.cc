#include "server/check/outcome.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ringsynth::check {
namespace {

using Fault = Run::Violation::Kind;

// The robots' nodes before step `from`, and after each step from there on.
std::vector<std::vector<int>> PlacesFrom(const Run& run, size_t from) {
  std::vector<std::vector<int>> places = {
      from == 0 ? run.start.positions : run.steps[from - 1].after.positions};
  for (size_t i = from; i < run.steps.size(); ++i)
    places.push_back(run.steps[i].after.positions);
  return places;
}

bool Together(const std::vector<int>& nodes) {
  return std::ranges::count(nodes, nodes[0]) == nodes.size();
}

bool HasStruck(const Run& run, const Run::Violation& violation) {
  if (!run.model.forbids_collisions() || violation.robots.size() != 2)
    return false;
  const int a = violation.robots[0];
  const int b = violation.robots[1];
  const int node = violation.node.value_or(-1);
  const std::vector<int>& now = run.now().positions;
  if (violation.kind == Fault::kCollision)
    return a != b && now[a] == node && now[b] == node;
  if (run.steps.empty()) return false;
  const std::vector<int> before = PlacesFrom(run, run.steps.size() - 1)[0];
  const int next =
      run.model.graph.is_ring() ? run.ring.Wrap(node + 1) : before[b];
  return next != node && before[a] == node && now[a] == next &&
         before[b] == next && now[b] == node;
}

// The steps from `stem` on repeat for ever.
bool Violates(const Run& run, const Run::Violation& violation, size_t stem) {
  const Task task = run.model.task;
  const bool endless =
      run.ending == Run::Ending::kLoop || run.ending == Run::Ending::kDeadlock;
  const std::vector<std::vector<int>> forever = PlacesFrom(run, stem);
  const bool moves = std::ranges::count(forever, forever[0]) < forever.size();
  const auto avoided_in = [&](const std::vector<std::vector<int>>& places) {
    const int node = violation.node.value_or(-1);
    return endless && node >= 0 && node < run.ring.nodes &&
           (!run.loop || run.loop->rotation == 0) &&
           std::ranges::none_of(
               places,
               [&](const std::vector<int>& nodes) {
                 return violation.robots.empty()
                            ? std::ranges::count(nodes, node) > 0
                            : nodes[violation.robots[0]] == node;
               });
  };
  switch (violation.kind) {
    case Fault::kApart:
      return task == Task::kGather && endless && !moves &&
             !Together(forever[0]);
    case Fault::kNeverStop:
      return !IsPerpetual(task) && endless && moves;
    case Fault::kUnvisited:
      return task == Task::kExplore && violation.robots.empty() &&
             avoided_in(PlacesFrom(run, 0));
    case Fault::kAbandoned:
      return task == (violation.robots.empty() ? Task::kPerpetual
                                               : Task::kExclusivePerpetual) &&
             avoided_in(forever);
    case Fault::kCollision:
    case Fault::kSwap:
      break;
  }
  return HasStruck(run, violation);
}

// Whether two robots share a node, or have swapped since `before`.
bool Clash(const std::vector<int>& before, const std::vector<int>& after) {
  for (size_t a = 0; a < after.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (after[a] == after[b] ||
          (after[a] == before[b] && after[b] == before[a]))
        return true;
    }
  }
  return false;
}

bool PassesACollision(const Run& run) {
  if (!run.model.forbids_collisions()) return false;
  const std::vector<std::vector<int>> places = PlacesFrom(run, 0);
  for (size_t i = 0; i < places.size(); ++i) {
    const bool ends_it =
        i + 1 == places.size() && run.ending == Run::Ending::kCollision;
    if (!ends_it && Clash(places[i == 0 ? 0 : i - 1], places[i])) return true;
  }
  return false;
}

// Whether the robots from `first` to before `end` visit every node, if the
// steps from `from` on repeat, each time `rotation` nodes further round.
bool Cover(const Run& run, size_t from, int rotation, int first, int end) {
  const int period = std::gcd(rotation, run.ring.nodes);
  std::set<int> visited;
  for (const std::vector<int>& nodes : PlacesFrom(run, from)) {
    for (int robot = first; robot < end; ++robot)
      visited.insert(nodes[robot] % period);
  }
  return visited.size() == period;
}

bool Patrols(const Run& run, const Run::Loop& loop) {
  const int robots = run.ring.robots;
  const int team = run.model.task == Task::kExclusivePerpetual ? 1 : robots;
  for (int first = 0; first < robots; first += team) {
    if (!Cover(run, loop.start, loop.rotation, first, first + team))
      return false;
  }
  return true;
}

absl::string_view FaultInEnding(const Run& run) {
  switch (run.ending) {
    case Run::Ending::kLoop:
      if (run.violation) return "";
      if (!IsPerpetual(run.model.task)) return "its loop names no violation";
      return Patrols(run, *run.loop) ? "" : "its loop abandons a node";
    case Run::Ending::kDeadlock:
      return run.violation ? "" : "its deadlock names no violation";
    case Run::Ending::kGathered:
      return Together(run.now().positions) ? "" : "its robots are apart";
    case Run::Ending::kExplored: {
      const size_t from = IsPerpetual(run.model.task) ? run.steps.size() : 0;
      return Cover(run, from, 0, 0, run.ring.robots) ? "" : "it misses a node";
    }
    case Run::Ending::kCollision:
      return run.violation && HasStruck(run, *run.violation)
                 ? ""
                 : "it ends in no collision";
    case Run::Ending::kTruncated:
      break;
  }
  return "";
}

}  // namespace

absl::string_view FaultInOutcome(const Run& run) {
  if (PassesACollision(run)) return "it goes on past a collision";
  const size_t stem = run.loop ? run.loop->start : run.steps.size();
  if (run.violation && !Violates(run, *run.violation, stem))
    return "it does not fail in the way that it says";
  return FaultInEnding(run);
}

}  // namespace ringsynth::check

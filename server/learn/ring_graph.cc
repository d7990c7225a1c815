#include "server/learn/ring_graph.h"

#include <algorithm>
#include <climits>

#include "server/gathering/class_walk.h"

namespace ringsynth::learn {
namespace {

constexpr int kSteps = kMaxGeneralizeRobots;  // Where they begin in a key.
constexpr int64_t kBytesOfAState = 160;
constexpr int64_t kBytesOfATurn = 24;

// More would mostly repeat these, and slow the solver down.
constexpr size_t kMostDeadEnds = 60;
constexpr int kMostCycles = 15;

}  // namespace

absl::StatusOr<RingGraph> RingGraph::Of(Ring ring, const Teacher& teacher,
                                        Regions& regions, Budget& budget) {
  RingGraph graph(ring, budget);
  const auto add = [&](const ConfigClass& of) -> absl::Status {
    const Configuration& rep = of.rep();
    Class entry{.lost = true, .menu = kNone};
    if (!LostBySymmetry(of.symmetry())) {
      ASSIGN_OR_RETURN(const auto cost, teacher.LeastCost(of));
      entry.lost = !cost;
      if (rep.tower_count() == ring.robots) {
        graph.starts_.push_back(static_cast<StateId>(graph.classes_.size()));
      }
    }
    if (!rep.gathered()) {
      const Regions::Seen seen = regions.Add(of, entry.lost);
      entry.menu = seen.menu;
      for (int tower = 0; tower < rep.tower_count(); ++tower) {
        const auto both = seen.readings.begin() + ptrdiff_t{2} * tower;
        for (int i = 0; i < rep.towers()[tower].robots; ++i) {
          entry.readings.insert(entry.readings.end(), both, both + 2);
        }
      }
    }
    entry.readings.resize(graph.turn_count(), kNone);
    Key key{};
    std::ranges::transform(rep.Positions(), key.begin(),
                           [](int node) { return static_cast<int16_t>(node); });
    graph.AddState(key, entry);
    graph.classes_.push_back(std::move(entry));
    return budget.Poll();
  };
  if (ring.nodes > INT16_MAX)
    return OverLimit("the ring is too large to search");
  absl::Status status;
  ForEachClass(ring,
               [&](const ConfigClass& of) { return (status = add(of)).ok(); });
  RETURN_IF_ERROR(status);
  return graph;
}

void RingGraph::AddState(const Key& key, const Class& of) {
  budget_->Hold(kBytesOfAState + kBytesOfATurn * turn_count());
  ids_.emplace(key, keys_.size());
  keys_.push_back(key);
  for (int turn = 0; turn < turn_count(); ++turn) {
    const int pending = key[kSteps + turn / 2];
    const bool this_way = (pending < 0) == (turn % 2 == 1);
    turns_.push_back({pending == 0 ? of.readings[turn]
                      : this_way   ? Turn::kPending
                                   : kNone});
  }
}

// The least key is on the rep() of its class, as the nodes come first.
RingGraph::Key RingGraph::Canonical(const Key& key) const {
  std::optional<Key> least;
  for (int frame = 0; frame < turn_count(); ++frame) {
    const int sign = frame % 2 == 0 ? 1 : -1;
    absl::InlinedVector<std::pair<int, int>, kMaxGeneralizeRobots> robots;
    for (int i = 0; i < ring_.robots; ++i) {
      robots.emplace_back(ring_.Wrap(sign * (key[i] - key[frame / 2])),
                          sign * key[kSteps + i]);
    }
    std::ranges::sort(robots);
    Key read{};
    for (int i = 0; i < ring_.robots; ++i) {
      read[i] = static_cast<int16_t>(robots[i].first);
      read[kSteps + i] = static_cast<int16_t>(robots[i].second);
    }
    if (!least || read < *least) least = read;
  }
  return *least;
}

RingGraph::StateId RingGraph::Follow(StateId id, int turn) {
  if (const StateId known = TurnOf(id, turn).to; known != kNone) return known;
  Key key = keys_[id];
  int16_t& node = key[turn / 2];
  int16_t& step = key[kSteps + turn / 2];
  node = static_cast<int16_t>(ring_.Wrap(node + step));
  step = static_cast<int16_t>(step != 0 ? 0 : 1 - 2 * (turn % 2));
  key = Canonical(key);
  if (!ids_.contains(key)) {
    Key at_rest = key;
    std::fill(at_rest.begin() + kSteps, at_rest.end(), 0);
    AddState(key, classes_[ids_.at(at_rest)]);
  }
  return TurnOf(id, turn).to = ids_.at(key);
}

bool RingGraph::IsDeadEnd(StateId id, const Bits& moving) {
  if (!AtRest(id) || classes_[id].menu == kNone) return false;
  if (classes_[id].lost) return true;
  for (int turn = 0; turn < turn_count(); ++turn) {
    if (TurnOf(id, turn).IsTaken(moving)) return false;
  }
  return true;
}

std::optional<int> RingGraph::WorstCost(const Bits& moving, Bits& at_rest) {
  constexpr int kOnPath = -2;
  struct Visit {
    StateId id;
    int turn = 0;
    int cost = 0;
  };
  std::vector<int> costs(keys_.size(), kNone);
  std::vector<Visit> path;
  const auto enter = [&](StateId id) {
    budget_->Spend(turn_count());
    costs[id] = kOnPath;
    path.push_back({id});
    if (AtRest(id) && classes_[id].menu != kNone) {
      at_rest.Add(classes_[id].menu);
    }
    return !IsDeadEnd(id, moving);
  };
  int worst = 0;
  for (const StateId start : starts_) {
    if (costs[start] == kNone && !enter(start)) return std::nullopt;
    while (!path.empty()) {
      auto& [id, turn, cost] = path.back();
      while (turn < turn_count() && !TurnOf(id, turn).IsTaken(moving)) ++turn;
      if (turn == turn_count()) {
        costs[id] = cost;
        path.pop_back();
        continue;
      }
      const StateId to = Follow(id, turn);
      if (to >= costs.size()) costs.resize(keys_.size(), kNone);
      if (costs[to] >= 0) {
        const bool moves = TurnOf(id, turn++).region == Turn::kPending;
        cost = std::max(cost, costs[to] + moves);
      } else if (costs[to] == kOnPath || !enter(to)) {
        return std::nullopt;
      }
    }
    worst = std::max(worst, costs[start]);
  }
  return worst;
}

std::vector<RingGraph::StateId> RingGraph::Spread(
    const Bits& moving, std::vector<StateId> from, StateId goal,
    std::vector<Arrival>& arrivals) {
  arrivals.assign(keys_.size(), {});
  for (const StateId id : from) arrivals[id].depth = 0;
  for (size_t next = 0; next < from.size(); ++next) {
    const StateId id = from[next];
    budget_->Spend(turn_count());
    if (IsDeadEnd(id, moving)) continue;
    for (int turn = 0; turn < turn_count(); ++turn) {
      if (!TurnOf(id, turn).IsTaken(moving)) continue;
      const StateId to = Follow(id, turn);
      if (to >= arrivals.size()) arrivals.resize(keys_.size());
      if (arrivals[to].depth != kNone && to != goal) continue;
      arrivals[to] = {id, TurnOf(id, turn).region, arrivals[id].depth + 1};
      if (to == goal) return from;
      from.push_back(to);
    }
  }
  return from;
}

// By Tarjan's algorithm. No turn leads back to its own state.
Bits RingGraph::OnCycles(const Bits& moving,
                         const std::vector<StateId>& reached) {
  struct Visit {
    StateId id;
    int index;
    int turn;
  };
  Bits on_cycles(keys_.size());
  std::vector<int> low(keys_.size(), kNone);
  std::vector<StateId> open;
  std::vector<Visit> path;
  const auto enter = [&](StateId id) {
    low[id] = static_cast<int>(open.size());
    open.push_back(id);
    path.push_back({id, low[id], IsDeadEnd(id, moving) ? turn_count() : 0});
  };
  for (const StateId root : reached) {
    if (low[root] == kNone) enter(root);
    while (!path.empty()) {
      auto& [id, index, turn] = path.back();
      while (turn < turn_count() && !TurnOf(id, turn).IsTaken(moving)) ++turn;
      if (turn < turn_count()) {
        const StateId to = TurnOf(id, turn).to;
        if (low[to] == kNone) {
          enter(to);
        } else {
          low[id] = std::min(low[id], low[to]);
          ++turn;
        }
        continue;
      }
      if (low[id] == index) {
        for (size_t i = index; i < open.size(); ++i) {
          low[open[i]] = INT_MAX;
          if (open.back() != id) on_cycles.Add(open[i]);
        }
        open.resize(index);
      }
      path.pop_back();
    }
  }
  return on_cycles;
}

std::vector<Flaw> RingGraph::Flaws(const Bits& moving) {
  std::vector<Arrival> arrivals;
  const std::vector<StateId> reached = Spread(moving, starts_, kNone, arrivals);
  std::vector<Flaw> flaws;
  const auto add = [&](StateId id, Flaw flaw) {
    for (; id != kNone; id = arrivals[id].from) {
      flaw.moving.push_back(arrivals[id].region);
    }
    std::erase_if(flaw.moving, [](RegionId region) { return region < 0; });
    std::ranges::sort(flaw.moving);
    flaw.moving.erase(std::unique(flaw.moving.begin(), flaw.moving.end()),
                      flaw.moving.end());
    if (std::ranges::count(flaws, flaw) == 0) flaws.push_back(std::move(flaw));
  };

  for (const StateId id : reached) {
    if (flaws.size() == kMostDeadEnds) break;
    if (!IsDeadEnd(id, moving)) continue;
    const Class& of = classes_[id];
    add(id, of.lost ? Flaw{} : Flaw{.stuck = of.menu});
  }

  std::vector<Arrival> back;
  Bits uncovered = OnCycles(moving, reached);
  int cycles = 0;
  for (const StateId id : reached) {
    if (!uncovered.Has(id)) continue;
    if (++cycles > kMostCycles) break;
    Spread(moving, {id}, id, back);
    Flaw cycle;
    StateId at = id;
    do {
      uncovered.Remove(at);
      cycle.moving.push_back(back[at].region);
      at = back[at].from;
    } while (at != id);
    add(id, std::move(cycle));
  }
  return flaws;
}

}  // namespace ringsynth::learn

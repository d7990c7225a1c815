#include "server/learn/ring_graph.h"

#include <algorithm>

#include "server/search/components.h"

namespace ringsynth::learn {
namespace {

// More would mostly repeat these, and slow the solver down.
constexpr size_t kMostDeadEnds = 60;
constexpr int kMostCycles = 15;

}  // namespace

absl::StatusOr<RingGraph> RingGraph::Of(Ring ring, const Teacher& teacher,
                                        Regions& regions, Budget& budget) {
  ASSIGN_OR_RETURN(auto catalog, search::async::Catalog::Of(
                                     ring, teacher.GameOn(ring), budget));
  RingGraph graph(std::move(catalog), budget);
  const StateSpace& space = graph.space();
  budget.Hold(space.size() * StateSpace::BytesPerState(ring));
  for (StateId id = 0; id < space.catalog().size(); ++id) {
    const ConfigClass& of = space.catalog().At(id);
    const Configuration& rep = of.rep();
    if (!LostBySymmetry(of.symmetry()) && rep.tower_count() == ring.robots)
      graph.starts_.push_back(id);
    Class& entry = graph.classes_.emplace_back();
    if (!rep.gathered()) {
      const Regions::Seen seen = regions.Add(of, space.IsLost(id));
      entry.menu = seen.menu;
      for (int tower = 0; tower < rep.tower_count(); ++tower) {
        const auto both = seen.readings.begin() + ptrdiff_t{2} * tower;
        for (int i = 0; i < rep.towers()[tower].robots; ++i) {
          entry.readings.insert(entry.readings.end(), both, both + 2);
        }
      }
    }
    entry.readings.resize(space.turn_count(), kNone);
    RETURN_IF_ERROR(budget.Poll());
  }
  return graph;
}

RegionId RingGraph::RegionOf(StateId id, int turn) const {
  const auto [robot, backward] = StateSpace::TurnAt(turn);
  const int pending = space().Pending(id, robot);
  if (pending == 0) return classes_[space().ClassOf(id)].readings[turn];
  return backward == (pending < 0) ? kPending : kNone;
}

int RingGraph::NextTaken(StateId id, int turn, const Bits& moving) const {
  for (; turn < space().turn_count(); ++turn) {
    const RegionId region = RegionOf(id, turn);
    if (region >= 0 ? moving.Has(region) : region == kPending) break;
  }
  return turn;
}

RingGraph::StateId RingGraph::Follow(StateId id, int turn) {
  const StateId known = space().size();
  const StateId to = space().Follow(id, StateSpace::TurnAt(turn)).to;
  if (to == known) budget_->Hold(StateSpace::BytesPerState(ring()));
  return to;
}

bool RingGraph::IsDeadEnd(StateId id, const Bits& moving) const {
  if (!space().IsClean(id) || classes_[id].menu == kNone) return false;
  return space().IsLost(id) || NextTaken(id, 0, moving) == space().turn_count();
}

std::optional<int> RingGraph::WorstCost(const Bits& moving, Bits& at_rest) {
  constexpr int kOnPath = -2;
  struct Visit {
    StateId id;
    int turn = 0;
    int cost = 0;
  };
  std::vector<int> costs(space().size(), kNone);
  std::vector<Visit> path;
  const auto enter = [&](StateId id) {
    budget_->Spend(space().turn_count());
    costs[id] = kOnPath;
    path.push_back({id});
    if (space().IsClean(id) && classes_[id].menu != kNone) {
      at_rest.Add(classes_[id].menu);
    }
    return !IsDeadEnd(id, moving);
  };
  int worst = 0;
  for (const StateId start : starts_) {
    if (costs[start] == kNone && !enter(start)) return std::nullopt;
    while (!path.empty()) {
      auto& [id, turn, cost] = path.back();
      turn = NextTaken(id, turn, moving);
      if (turn == space().turn_count()) {
        costs[id] = cost;
        path.pop_back();
        continue;
      }
      const StateId to = Follow(id, turn);
      if (to >= costs.size()) costs.resize(space().size(), kNone);
      if (costs[to] >= 0) {
        const bool moves = RegionOf(id, turn++) == kPending;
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
    const Bits& moving, std::vector<StateId> from, std::optional<StateId> goal,
    std::vector<Arrival>& arrivals) {
  arrivals.assign(space().size(), {});
  for (const StateId id : from) arrivals[id].reached = true;
  for (size_t next = 0; next < from.size(); ++next) {
    const StateId id = from[next];
    budget_->Spend(space().turn_count());
    if (IsDeadEnd(id, moving)) continue;
    for (int turn = NextTaken(id, 0, moving); turn < space().turn_count();
         turn = NextTaken(id, turn + 1, moving)) {
      const StateId to = Follow(id, turn);
      if (to >= arrivals.size()) arrivals.resize(space().size());
      if (arrivals[to].reached && to != goal) continue;
      arrivals[to] = {id, RegionOf(id, turn), true};
      if (to == goal) return from;
      from.push_back(to);
    }
  }
  return from;
}

// No turn leads back to its own state.
Bits RingGraph::OnCycles(const Bits& moving,
                         const std::vector<StateId>& reached) {
  Bits on_cycles(space().size());
  const auto next = [&](StateId id, uint32_t& turn) -> std::optional<StateId> {
    if (turn == 0 && IsDeadEnd(id, moving)) return std::nullopt;
    turn = NextTaken(id, static_cast<int>(turn), moving);
    if (turn == space().turn_count()) return std::nullopt;
    return Follow(id, static_cast<int>(turn++));
  };
  search::Components components;
  components.Reset(space().size());
  for (const StateId root : reached) {
    components.From(root, next, [&](absl::Span<const StateId> members) {
      if (members.size() == 1) return true;
      for (const StateId id : members) on_cycles.Add(id);
      return true;
    });
  }
  return on_cycles;
}

std::vector<Flaw> RingGraph::Flaws(const Bits& moving) {
  std::vector<Arrival> arrivals;
  const std::vector<StateId> reached =
      Spread(moving, starts_, std::nullopt, arrivals);
  std::vector<Flaw> flaws;
  const auto add = [&](std::optional<StateId> id, Flaw flaw) {
    for (; id; id = arrivals[*id].from) {
      flaw.moving.push_back(arrivals[*id].region);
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
    add(id, space().IsLost(id) ? Flaw{} : Flaw{.stuck = classes_[id].menu});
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
      at = back[at].from.value();
    } while (at != id);
    add(id, std::move(cycle));
  }
  return flaws;
}

}  // namespace ringsynth::learn

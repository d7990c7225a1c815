#include "tests/check/plain_verifier.h"

#include <algorithm>

#include "common/ring/view.h"

namespace ringsynth::check {
namespace {

std::vector<int> Directions(Move move) {
  if (move == Move::kEither) return {1, -1};
  return {move == Move::kStay ? 0 : move == Move::kForward ? 1 : -1};
}

}  // namespace

PlainVerifier::PlainVerifier(Ring ring, Scheduler scheduler,
                             const Algorithm& algorithm,
                             const std::vector<Configuration>& starts)
    : ring_(ring), scheduler_(scheduler), algorithm_(algorithm) {
  for (const Configuration& start : starts) Intern(FleetIn(start));
  for (int id = 0; id < fleets_.size(); ++id) {
    if (scheduler == Scheduler::kAsync) {
      AddAsyncEdges(id);
    } else {
      AddRounds(id, Fleet(fleets_[id]), 0, {id, 0, 0, 0});
    }
  }
  std::ranges::reverse(edges_);  // The fixed points converge sooner.
  FindFailures();
  FindCosts();
}

bool PlainVerifier::Fails(const Configuration& start) const {
  return fails_[ids_.at(FleetIn(start))];
}

std::optional<int64_t> PlainVerifier::WorstMoves(
    const Configuration& start) const {
  const int id = ids_.at(FleetIn(start));
  if (unbounded_[id]) return std::nullopt;
  return costs_[id];
}

PlainVerifier::Fleet PlainVerifier::FleetIn(const Configuration& start) const {
  Fleet fleet = start.Positions();
  fleet.insert(fleet.end(), ring_.robots, kNotLooked);
  return fleet;
}

int PlainVerifier::Intern(const Fleet& fleet) {
  const auto [entry, fresh] = ids_.try_emplace(fleet, fleets_.size());
  if (fresh) fleets_.push_back(fleet);
  return entry->second;
}

Move PlainVerifier::Told(const Fleet& fleet, int robot) const {
  Towers towers;
  for (int i = 0; i < ring_.robots; ++i) {
    towers.push_back({ring_.Wrap(fleet[i] - fleet[robot]), 1});
  }
  return algorithm_
      .Decide(Observation::OfView(ring_, View::Of({ring_, towers}, 0).Gaps()))
      .value()
      .action.move;
}

bool PlainVerifier::Gathered(const Fleet& fleet) const {
  for (int i = 0; i < ring_.robots; ++i) {
    const bool will_move =
        fleet[ring_.robots + i] > static_cast<int>(Move::kStay);
    if (fleet[i] != fleet[0] || will_move) return false;
  }
  return Told(fleet, 0) == Move::kStay;
}

void PlainVerifier::AddAsyncEdges(int from) {
  for (int robot = 0; robot < ring_.robots; ++robot) {
    Fleet next = fleets_[from];
    int& pending = next[ring_.robots + robot];
    if (pending == kNotLooked) {
      pending = static_cast<int>(Told(next, robot));
      edges_.push_back({from, Intern(next), 1U << robot, 0});
      continue;
    }
    for (const int direction : Directions(static_cast<Move>(pending))) {
      pending = kNotLooked;
      next[robot] = ring_.Wrap(fleets_[from][robot] + direction);
      edges_.push_back({from, Intern(next), 1U << robot, direction != 0});
    }
  }
}

void PlainVerifier::AddRounds(int from, const Fleet& next, int robot,
                              Edge edge) {
  if (robot == ring_.robots) {
    edge.to = Intern(next);
    if (edge.actors != 0) edges_.push_back(edge);
    return;
  }
  if (scheduler_ == Scheduler::kSsync) AddRounds(from, next, robot + 1, edge);
  for (const int direction : Directions(Told(fleets_[from], robot))) {
    Fleet moved = next;
    moved[robot] = ring_.Wrap(next[robot] + direction);
    AddRounds(
        from, moved, robot + 1,
        {from, 0, edge.actors | 1U << robot, edge.moves + (direction != 0)});
  }
}

PlainVerifier::Set PlainVerifier::Reaching(Set targets,
                                           const Set& within) const {
  for (bool grew = true; grew;) {
    grew = false;
    for (const Edge& edge : edges_) {
      if (targets[edge.to] && !targets[edge.from] && within[edge.from]) {
        targets[edge.from] = true;
        grew = true;
      }
    }
  }
  return targets;
}

// The largest set of ungathered states in which every robot can get a turn.
void PlainVerifier::FindFailures() {
  for (const Fleet& fleet : fleets_) fails_.push_back(!Gathered(fleet));
  for (Set before; before != fails_;) {
    before = fails_;
    for (int robot = 0; robot < ring_.robots; ++robot) {
      Set acts(fleets_.size());
      for (const Edge& edge : edges_) {
        if ((edge.actors >> robot & 1) && fails_[edge.from] &&
            fails_[edge.to]) {
          acts[edge.from] = true;
        }
      }
      fails_ = Reaching(acts, fails_);
    }
  }
}

void PlainVerifier::FindCosts() {
  // The largest set in which there is always one more move.
  unbounded_.assign(fleets_.size(), true);
  for (Set before; before != unbounded_;) {
    before = unbounded_;
    Set moves(fleets_.size());
    for (const Edge& edge : edges_) {
      if (edge.moves > 0 && before[edge.to]) moves[edge.from] = true;
    }
    unbounded_ = Reaching(moves, before);
  }
  costs_.resize(fleets_.size());
  for (std::vector<int64_t> before; before != costs_;) {
    before = costs_;
    for (const Edge& edge : edges_) {
      if (unbounded_[edge.from]) continue;
      costs_[edge.from] =
          std::max(costs_[edge.from], costs_[edge.to] + edge.moves);
    }
  }
}

}  // namespace ringsynth::check

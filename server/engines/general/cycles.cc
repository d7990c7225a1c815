#include "server/engines/general/cycles.h"

#include <algorithm>
#include <bit>

namespace ringsynth::search::general {

std::vector<Lit> ClauseOf(const Space& space, const Cycle& cycle) {
  std::vector<Lit> clause = {No(cycle[0].from)};
  for (const EdgeId edge : cycle) {
    if (space[edge].option != kTrue) clause.push_back(No(space[edge].option));
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return clause;
}

void CycleFinder::Reset(size_t members) {
  arcs_.clear();
  ends_.assign(members + 1, 0);
}

void CycleFinder::AddEdge(int from, int to, EdgeId id) {
  arcs_.push_back({from, to, id});
  ends_[from + 1] = static_cast<int>(arcs_.size());
}

bool CycleFinder::IsFree(Atom option) const {
  return std::ranges::find(options_, option) != options_.end();
}

void CycleFinder::Take(const Arc& arc) {
  const Edge& edge = space_[arc.id];
  cycle_.push_back(arc.id);
  if (!IsFree(edge.option)) options_.push_back(edge.option);
  at_ = arc.to;
  Robots left = owed_ & ~edge.actors;
  for (owed_ = 0; left != 0; left &= left - 1)
    owed_ |= Just(Renamed(edge.renaming, std::countr_zero(left)));
}

// Breadth first, where only an option that the cycle lacks so far has a cost.
template <typename Ends>
bool CycleFinder::Walk(int robot, bool follow, Ends ends) {
  const int width = follow ? space_.robots() : 1;
  const int goal = static_cast<int>(ends_.size() - 1) * width;
  traces_.assign(goal + 1, {});
  queue_.assign(1, at_ * width + robot);
  traces_[queue_[0]].cost = 0;
  budget_.Spend(goal / 4);
  while (!queue_.empty() && queue_.front() != goal) {
    const int here = queue_.front();
    queue_.pop_front();
    for (int i = ends_[here / width]; i < ends_[here / width + 1]; ++i) {
      budget_.Spend(3);
      const Edge& edge = space_[arcs_[i].id];
      const int place = follow ? Renamed(edge.renaming, here % width) : 0;
      const int there = ends(arcs_[i], edge, here % width)
                            ? goal
                            : arcs_[i].to * width + place;
      const int step = IsFree(edge.option) ? 0 : 1;
      if (traces_[here].cost + step >= traces_[there].cost) continue;
      traces_[there] = {traces_[here].cost + step, here, i};
      step == 0 ? queue_.push_front(there) : queue_.push_back(there);
    }
  }
  if (queue_.empty()) return false;
  queue_.clear();
  for (int at = goal; traces_[at].arc >= 0; at = traces_[at].previous)
    queue_.push_front(traces_[at].arc);
  for (const int arc : queue_) Take(arcs_[arc]);
  return true;
}

std::optional<Cycle> CycleFinder::Find(int root, With with, Robots owed) {
  cycle_.clear();
  options_ = {kTrue};
  at_ = root;
  owed_ = owed;
  if (with != With::kAnything &&
      !Walk(0, false, [&](const Arc&, const Edge& edge, int) {
        return with == With::kMove ? edge.moves > 0 : !edge.idle;
      })) {
    return std::nullopt;
  }
  while (owed_ != 0) {
    if (!Walk(std::countr_zero(owed_), true,
              [](const Arc&, const Edge& edge, int robot) {
                return (edge.actors & Just(robot)) != 0;
              })) {
      return std::nullopt;
    }
  }
  if (at_ != root) {
    RINGSYNTH_CHECK(Walk(0, false, [&](const Arc& arc, const Edge&, int) {
      return arc.to == root;
    }));
  }
  return cycle_;
}

}  // namespace ringsynth::search::general

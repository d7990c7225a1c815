#include "tests/reference/paper_arena.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>

namespace reference {
namespace {

// Writes into `best`, so that the inner loop allocates nothing.
void SmallestReading(const Gaps& gaps, Gaps& best) {
  const int k = static_cast<int>(gaps.size());
  best = gaps;
  for (const int step : {1, k - 1}) {
    const auto after = [&](int i) {
      return i + step >= k ? i + step - k : i + step;
    };
    for (int start = 0; start < k; ++start) {
      int same = 0;
      int at = start;
      for (; same < k && gaps[at] == best[same]; ++same) at = after(at);
      if (same == k || gaps[at] > best[same]) continue;
      for (; same < k; ++same, at = after(at)) best[same] = gaps[at];
    }
  }
}

// The robot's clockwise observation, without the -1s at its ends.
Gaps ClockwiseView(Gaps gaps, int robot) {
  std::rotate(gaps.begin(), gaps.begin() + robot, gaps.end());
  while (gaps.back() == -1) gaps.pop_back();
  gaps.erase(gaps.begin(),
             std::ranges::find_if(gaps, [](int gap) { return gap != -1; }));
  return gaps;
}

Action Opposite(Action action) {
  if (action == Action::kClockwise) return Action::kCounterclockwise;
  return action == Action::kCounterclockwise ? Action::kClockwise : action;
}

// Tries every move that is compatible with each robot's action.
class Opponent {
 public:
  Opponent(const Game& game, const Gaps& gaps)
      : game_(game), from_(game.robots), to_(game.robots), gaps_(game.robots) {
    for (int i = 1; i < game.robots; ++i) {
      from_[i] = (from_[i - 1] + gaps[i - 1] + 1) % game.nodes;
    }
  }

  template <typename Visit>
  void Answer(const Actions& actions, const Visit& visit, int robot = 0,
              int moved = 0) {
    if (robot == game_.robots) {
      if (moved > 0) visit(Arrive(), game_.count_rounds ? 1 : moved);
      return;
    }
    const Action action = actions[robot];
    if (action == Action::kStill || game_.semi_synchronous) {
      to_[robot] = from_[robot];
      Answer(actions, visit, robot + 1, moved);
    }
    if (action == Action::kClockwise || action == Action::kDisoriented) {
      to_[robot] = from_[robot] + 1 == game_.nodes ? 0 : from_[robot] + 1;
      Answer(actions, visit, robot + 1, moved + 1);
    }
    if (action == Action::kCounterclockwise || action == Action::kDisoriented) {
      to_[robot] = (from_[robot] == 0 ? game_.nodes : from_[robot]) - 1;
      Answer(actions, visit, robot + 1, moved + 1);
    }
  }

 private:
  const Gaps& Arrive() {
    sorted_ = to_;
    std::ranges::sort(sorted_);
    sorted_.push_back(sorted_[0] + game_.nodes);
    for (int i = 0; i < game_.robots; ++i) {
      gaps_[i] = sorted_[i + 1] - sorted_[i] - 1;
    }
    SmallestReading(gaps_, rep_);
    return rep_;
  }

  Game game_;
  std::vector<int> from_, to_, sorted_;
  Gaps gaps_, rep_;
};

template <typename Visit>
void ForEachDecision(const Gaps& gaps, const Visit& visit) {
  // For each view: the robots that have it, and whether they read it reversed.
  std::map<Gaps, std::vector<std::pair<int, bool>>> holders;
  for (int robot = 0; robot < std::ssize(gaps); ++robot) {
    const Gaps view = ClockwiseView(gaps, robot);
    const Gaps reversed(view.rbegin(), view.rend());
    holders[std::min(view, reversed)].emplace_back(robot, reversed < view);
  }
  Actions actions(gaps.size());
  const auto decide = [&](const auto& self, auto view) -> void {
    if (view == holders.end()) return visit(actions);
    const bool disoriented = std::equal(view->first.begin(), view->first.end(),
                                        view->first.rbegin());
    for (const Action action :
         {Action::kStill, Action::kClockwise, Action::kCounterclockwise,
          Action::kDisoriented}) {
      if (action != Action::kStill &&
          disoriented != (action == Action::kDisoriented)) {
        continue;
      }
      for (const auto& [robot, reversed] : view->second) {
        actions[robot] = reversed ? Opposite(action) : action;
      }
      self(self, std::next(view));
    }
  };
  decide(decide, holders.begin());
}

}  // namespace

Gaps Rep(const Gaps& gaps) {
  Gaps rep;
  SmallestReading(gaps, rep);
  return rep;
}

std::vector<Actions> AllDecisions(const Gaps& gaps) {
  std::vector<Actions> all;
  ForEachDecision(gaps,
                  [&](const Actions& actions) { all.push_back(actions); });
  return all;
}

std::vector<Successor> Successors(const Game& game, const Gaps& gaps,
                                  const Actions& actions) {
  std::vector<Successor> all;
  Opponent(game, gaps).Answer(actions, [&](const Gaps& rep, int weight) {
    all.push_back({rep, weight});
  });
  return all;
}

PaperArena::PaperArena(const Game& game) {
  Gaps prefix;
  ListClasses(game, prefix, game.nodes);
  AddEdges(game);
  Solve();
}

std::optional<int64_t> PaperArena::Cost(const Gaps& rep) const {
  return cost_[index_.at(rep)];
}

void PaperArena::ListClasses(const Game& game, Gaps& prefix, int free_nodes) {
  const bool last = std::ssize(prefix) == game.robots - 1;
  for (int edges = last ? free_nodes : 0; edges <= free_nodes; ++edges) {
    prefix.push_back(edges - 1);
    if (!last) {
      ListClasses(game, prefix, free_nodes - edges);
    } else if (Rep(prefix) == prefix) {
      index_[prefix] = static_cast<int>(classes_.size());
      classes_.push_back(prefix);
    }
    prefix.pop_back();
  }
}

void PaperArena::AddEdges(const Game& game) {
  for (int owner = 0; owner < std::ssize(classes_); ++owner) {
    Opponent opponent(game, classes_[owner]);
    ForEachDecision(classes_[owner], [&](const Actions& actions) {
      const int vertex = static_cast<int>(owner_.size());
      owner_.push_back(owner);
      opponent.Answer(actions, [&](const Gaps& rep, int weight) {
        edges_.push_back({vertex, index_.at(rep), weight});
      });
    });
  }
}

void PaperArena::Solve() {
  // Edges by their target, in one array.
  std::vector<size_t> first(classes_.size() + 1);
  std::vector<int> waiting(owner_.size());
  for (const Edge& edge : edges_) {
    ++first[edge.to_class];
    ++waiting[edge.from_opponent];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Edge> incoming(edges_.size());
  for (const Edge& edge : edges_) incoming[--first[edge.to_class]] = edge;

  std::vector<int64_t> dearest(owner_.size());
  std::vector<int64_t> cheapest(classes_.size(), INT64_MAX);
  cost_.resize(classes_.size());
  using Entry = std::pair<int64_t, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.emplace(0, 0);  // The gathered class has the smallest name.
  while (!queue.empty()) {
    const auto [cost, reached] = queue.top();
    queue.pop();
    if (cost_[reached]) continue;
    cost_[reached] = cost;
    for (size_t i = first[reached]; i < first[reached + 1]; ++i) {
      const int vertex = incoming[i].from_opponent;
      dearest[vertex] = std::max(dearest[vertex], cost + incoming[i].weight);
      if (--waiting[vertex] == 0 &&
          dearest[vertex] < cheapest[owner_[vertex]]) {
        cheapest[owner_[vertex]] = dearest[vertex];
        queue.emplace(dearest[vertex], owner_[vertex]);
      }
    }
  }
}

}  // namespace reference

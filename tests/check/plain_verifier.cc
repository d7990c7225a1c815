#include "tests/check/plain_verifier.h"

#include <algorithm>
#include <ranges>

namespace ringsynth::check {

PlainVerifier::PlainVerifier(const PlainGraph& graph)
    : graph_(graph), all_(graph.states.size(), true), sources_(all_.size()) {
  for (const Edge& edge : graph.edges) sources_[edge.to].push_back(edge.from);
  FindViolations();
  if (IsPerpetual(graph.model.task)) return;
  moves_ = Count([](const Edge& edge) { return edge.moves; });
  if (graph.model.scheduler != Scheduler::kFsync) return;
  const Set busy =
      Before([](const Edge& edge) { return edge.moves > 0; }, all_);
  rounds_ = Count([&](const Edge& edge) {
    return edge.actors != 0 && (edge.moves > 0 || busy[edge.to]);
  });
}

std::set<PlainVerifier::Kind> PlainVerifier::Violations(int start) const {
  std::set<Kind> kinds;
  for (const auto& [kind, states] : failing_) {
    for (const int root : graph_.roots[start]) {
      if (states[root]) kinds.insert(kind);
    }
  }
  return kinds;
}

std::optional<int64_t> PlainVerifier::WorstMoves(int start) const {
  return Worst(moves_, start);
}

std::optional<int64_t> PlainVerifier::WorstRounds(int start) const {
  return Worst(rounds_, start);
}

std::optional<int64_t> PlainVerifier::Worst(const Costs& costs,
                                            int start) const {
  int64_t worst = 0;
  for (const int root : graph_.roots[start]) {
    if (costs.unbounded[root]) return std::nullopt;
    worst = std::max(worst, costs.worst[root]);
  }
  return worst;
}

PlainVerifier::Set PlainVerifier::Where(
    absl::FunctionRef<bool(const State&)> holds) const {
  Set states;
  for (const State& state : graph_.states) states.push_back(holds(state));
  return states;
}

PlainVerifier::Set PlainVerifier::Reaching(Set targets,
                                           const Set& within) const {
  std::vector<int> todo;
  for (int state = 0; state < targets.size(); ++state) {
    if (targets[state]) todo.push_back(state);
  }
  while (!todo.empty()) {
    const int state = todo.back();
    todo.pop_back();
    for (const int source : sources_[state]) {
      if (!within[source] || targets[source]) continue;
      targets[source] = true;
      todo.push_back(source);
    }
  }
  return targets;
}

// The states with a path that takes a wanted edge and never leaves `within`.
PlainVerifier::Set PlainVerifier::Before(EdgeTest wanted,
                                         const Set& within) const {
  Set targets(all_.size());
  for (const Edge& edge : graph_.edges) {
    if (within[edge.from] && within[edge.to] && wanted(edge)) {
      targets[edge.from] = true;
    }
  }
  return Reaching(std::move(targets), within);
}

// The largest part of `within` in which such an edge can always come again,
// and, if `fair`, so can a turn of each robot that has not crashed.
PlainVerifier::Set PlainVerifier::Forever(Set within, EdgeTest recurs,
                                          bool fair) const {
  for (Set before; before != within;) {
    before = within;
    within = Before(recurs, within);
    for (int robot = 0; fair && robot < graph_.ring.robots; ++robot) {
      const auto served = [&](const Edge& edge) {
        return (edge.actors >> robot & 1) != 0 ||
               graph_.states[edge.from].robots[robot].crashed;
      };
      within = Before(served, within);
    }
  }
  return within;
}

void PlainVerifier::Blame(Kind kind, const Set& states) {
  Set& failing = failing_.try_emplace(kind, all_.size()).first->second;
  const Set reaching = Reaching(states, all_);
  for (int state = 0; state < all_.size(); ++state) {
    if (reaching[state]) failing[state] = true;
  }
}

void PlainVerifier::BlameStayingIn(
    Kind kind, absl::FunctionRef<bool(const State&)> holds) {
  const auto any = [](const Edge&) { return true; };
  Blame(kind, Forever(Where(holds), any, /*fair=*/true));
}

void PlainVerifier::FindViolations() {
  const int k = graph_.ring.robots;
  const int n = graph_.ring.nodes;
  const auto on = [&](const State& state, int node) {
    return std::count_if(state.robots.begin(), state.robots.begin() + k,
                         [&](const auto& robot) { return robot.node == node; });
  };
  if (!IsPerpetual(graph_.model.task)) {
    const auto moves = [](const Edge& edge) { return edge.moves > 0; };
    Blame(Kind::kNeverStop, Forever(all_, moves, /*fair=*/true));
  }
  switch (graph_.model.task) {
    case Task::kGather:
      BlameStayingIn(Kind::kApart, [&](const State& state) {
        return on(state, state.robots[0].node) < k;
      });
      break;
    case Task::kExplore:
      BlameStayingIn(Kind::kUnvisited, [&](const State& state) {
        return state.visited != (1U << n) - 1;
      });
      break;
    case Task::kPerpetual:
      for (int node = 0; node < n; ++node) {
        BlameStayingIn(Kind::kAbandoned, [&](const State& state) {
          return on(state, node) == 0;
        });
      }
      break;
    case Task::kExclusivePerpetual:
      for (int robot = 0; robot < k; ++robot) {
        for (int node = 0; node < n; ++node) {
          BlameStayingIn(Kind::kAbandoned, [&](const State& state) {
            return state.robots[robot].node != node;
          });
        }
      }
      break;
  }
  if (!graph_.model.exclusive && graph_.model.task != Task::kExclusivePerpetual)
    return;
  for (int robot = 0; robot < k; ++robot) {
    Blame(Kind::kCollision, Where([&](const State& state) {
            return on(state, state.robots[robot].node) > 1;
          }));
  }
  Blame(Kind::kSwap, Before([](const Edge& edge) { return edge.swap; }, all_));
}

PlainVerifier::Costs PlainVerifier::Count(
    absl::FunctionRef<int(const Edge&)> price) const {
  const auto costly = [&](const Edge& edge) { return price(edge) > 0; };
  Costs costs = {Forever(all_, costly, /*fair=*/false),
                 std::vector<int64_t>(all_.size())};
  for (std::vector<int64_t> before; before != costs.worst;) {
    before = costs.worst;
    // Backwards, it converges sooner.
    for (const Edge& edge : std::views::reverse(graph_.edges)) {
      if (costs.unbounded[edge.from]) continue;
      costs.worst[edge.from] =
          std::max(costs.worst[edge.from], costs.worst[edge.to] + price(edge));
    }
  }
  return costs;
}

}  // namespace ringsynth::check

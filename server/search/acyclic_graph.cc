#include "server/search/acyclic_graph.h"

#include <algorithm>
#include <deque>
#include <queue>

namespace ringsynth::search {
namespace {

// As the arrays double.
constexpr int64_t kBytesOfAVertex = 48;
constexpr int64_t kBytesOfAnArc = 32;
constexpr int kWorkOfARaise = 4;

}  // namespace

bool AcyclicGraph::Push(Arc arc) {
  const size_t nodes = size_t{1} + std::max(arc.from, arc.to);
  if (nodes > vertices_.size()) {
    budget_.Hold(kBytesOfAVertex *
                 static_cast<int64_t>(nodes - vertices_.size()));
    vertices_.resize(nodes);
  }
  Vertex& from = vertices_[arc.from];
  if (vertices_[arc.to].rank <= from.rank && !RaiseAbove(arc)) return false;
  arcs_.push_back({arc, std::exchange(from.first, arcs_.size())});
  if (arcs_.size() > most_arcs_) {
    ++most_arcs_;
    budget_.Hold(kBytesOfAnArc);
  }
  return true;
}

void AcyclicGraph::Pop() {
  vertices_[top().from].first = arcs_.back().next;
  arcs_.pop_back();
}

// Goes by the old ranks, so that a node passes its new one on just once.
bool AcyclicGraph::RaiseAbove(Arc arc) {
  using Ranked = std::pair<int64_t, Node>;
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> due;
  std::vector<Ranked> before;
  ++searches_;
  const auto raise = [&](const Arc& along) {
    const int64_t rank = vertices_[along.from].rank + 1;
    Vertex& to = vertices_[along.to];
    if (to.rank >= rank) return true;
    if (to.first != kNoArc &&
        std::exchange(to.search, searches_) != searches_) {
      due.push(before.emplace_back(to.rank, along.to));
    }
    if (along.to == arc.from) return false;
    to.rank = rank;
    return true;
  };
  bool acyclic = raise(arc);
  while (acyclic && !due.empty()) {
    uint32_t i = vertices_[due.top().second].first;
    due.pop();
    for (; acyclic && i != kNoArc; i = arcs_[i].next) {
      budget_.Spend(kWorkOfARaise);
      acyclic = raise(arcs_[i].arc);
    }
  }
  if (acyclic) return true;
  // A node that leads nowhere may keep its new rank.
  for (const auto& [rank, node] : before) vertices_[node].rank = rank;
  return false;
}

std::vector<AcyclicGraph::Arc> AcyclicGraph::CycleThrough(Arc arc) {
  ++searches_;
  const int64_t highest = vertices_[arc.from].rank;
  std::deque<std::pair<Node, uint32_t>> due = {{arc.to, kNoArc}};
  while (vertices_[arc.from].search != searches_) {
    const auto [node, by] = due.front();
    due.pop_front();
    Vertex& vertex = vertices_[node];
    if (vertex.rank > highest ||
        std::exchange(vertex.search, searches_) == searches_) {
      continue;
    }
    vertex.reached_by = by;
    for (uint32_t i = vertex.first; i != kNoArc; i = arcs_[i].next) {
      budget_.Spend(1);
      const Arc& next = arcs_[i].arc;
      due.emplace(next.label == 0 ? due.begin() : due.end(), next.to, i);
    }
  }
  std::vector<Arc> cycle = {arc};
  while (cycle.back().from != arc.to) {
    cycle.push_back(arcs_[vertices_[cycle.back().from].reached_by].arc);
  }
  std::ranges::reverse(cycle);
  return cycle;
}

}  // namespace ringsynth::search

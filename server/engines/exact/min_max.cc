#include "server/engines/exact/min_max.h"

#include <algorithm>
#include <queue>
#include <utility>

namespace ringsynth {

MinMaxGame::Node& MinMaxGame::NodeAt(uint32_t open_class) {
  if (open_class >= nodes_.size()) nodes_.resize(size_t{open_class} + 1);
  return nodes_[open_class];
}

void MinMaxGame::Add(uint32_t open_class, const Expansion& expansion,
                     absl::Span<const uint32_t> targets) {
  NodeAt(open_class).best = expansion.direct;
  for (const Expansion::Option& option : expansion.options) {
    for (size_t i = option.begin; i < option.end; ++i) {
      uint32_t& first_edge_in = NodeAt(targets[i]).first_edge_in;
      edges_.push_back({static_cast<uint32_t>(options_.size()), first_edge_in,
                        expansion.outcomes[i].step_cost});
      first_edge_in = static_cast<uint32_t>(edges_.size() - 1);
    }
    options_.push_back({option.least_cost, open_class, option.number,
                        static_cast<uint32_t>(option.end - option.begin)});
  }
}

// Dijkstra's algorithm, backward: an option is ready when all of its outcomes
// are settled. Every step costs something, so all the optimal options of a
// class are ready before the class itself leaves the queue.
std::optional<std::vector<Pick>> MinMaxGame::Solve(const StopCheck& stop) && {
  using Entry = std::pair<int64_t, uint32_t>;
  std::priority_queue<Entry, std::deque<Entry>, std::greater<>> queue;
  for (uint32_t i = 0; i < nodes_.size(); ++i) {
    if (nodes_[i].best.cost != kLostCost) queue.emplace(nodes_[i].best.cost, i);
  }
  for (uint32_t turn = 0; !queue.empty(); ++turn) {
    if (turn % 1024 == 0 && stop()) return std::nullopt;
    const auto [cost, settled] = queue.top();
    queue.pop();
    if (cost > nodes_[settled].best.cost) continue;
    for (uint32_t i = nodes_[settled].first_edge_in; i != kNoEdge;
         i = edges_[i].next_edge_in) {
      Option& option = options_[edges_[i].option];
      option.cost = std::max(option.cost, cost + edges_[i].step_cost);
      if (--option.unsettled_outcomes > 0) continue;
      Node& owner = nodes_[option.owner];
      if (option.cost < owner.best.cost) {
        owner.best = {option.cost, option.number};
        owner.best_is_direct = false;
        queue.emplace(option.cost, option.owner);
      } else if (option.cost == owner.best.cost && !owner.best_is_direct) {
        owner.best.number = std::min(owner.best.number, option.number);
      }
    }
  }
  std::vector<Pick> picks;
  picks.reserve(nodes_.size());
  for (const Node& node : nodes_) picks.push_back(node.best);
  return picks;
}

}  // namespace ringsynth

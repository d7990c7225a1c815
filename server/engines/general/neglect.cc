#include "server/engines/general/neglect.h"

#include <algorithm>

namespace ringsynth::search::general {

NeglectFinder::Nodes NeglectFinder::Before(const Graph& graph, const Arc& arc,
                                           const Nodes& nodes) const {
  const Graph::Frame frame = FrameOf(arc);
  if (frame == 0) return nodes;
  budget_.Spend(graph.nodes() / 4);
  Nodes before;
  for (int node = 0; node < graph.nodes(); ++node)
    before[node] = nodes[graph.Map(frame, node)];
  return before;
}

std::optional<Neglect> NeglectFinder::Find(absl::Span<const Atom> members,
                                           absl::Span<const Arc> arcs) {
  const Graph& graph = *space_.StateOf(members[0]).graph;
  neglected_.assign(members.size(),
                    ~Nodes() >> (kMostGraphNodes - graph.nodes()));
  for (size_t i = 0; i < members.size(); ++i) {
    for (const Robot robot : space_.StateOf(members[i]).robots)
      neglected_[i].reset(robot.node);
  }
  // A greatest fixed point. Members come in the order of a run, so go backward.
  for (bool changed = true; std::exchange(changed, false);) {
    budget_.Spend(2 * std::ssize(arcs));
    Nodes kept;
    for (size_t i = arcs.size(); i-- > 0;) {
      kept |= Before(graph, arcs[i], neglected_[arcs[i].to]);
      if (i > 0 && arcs[i - 1].from == arcs[i].from) continue;
      Nodes& own = neglected_[arcs[i].from];
      changed |= (own & ~kept).any();
      own &= std::exchange(kept, {});
    }
  }
  const auto first = std::ranges::find_if(neglected_, &Nodes::any);
  if (first == neglected_.end()) return std::nullopt;

  // Follows one node until it comes round to the same state and place.
  std::pair<int, int> at(first - neglected_.begin(), 0);
  while (!(*first)[at.second]) ++at.second;
  absl::flat_hash_map<std::pair<int, int>, size_t> passed;
  Cycle walk;
  while (true) {
    if (walk.empty() || space_[walk.back()].turn.kind == Turn::Kind::kRound) {
      const auto [entry, is_new] = passed.try_emplace(at, walk.size());
      if (!is_new)
        return Neglect{{walk.begin() + entry->second, walk.end()}, at.second};
    }
    for (auto arc = std::ranges::lower_bound(arcs, at.first, {}, &Arc::from);;
         ++arc) {
      const int node = graph.Map(FrameOf(*arc), at.second);
      if (!neglected_[arc->to][node]) continue;
      walk.push_back(arc->id);
      at = {arc->to, node};
      break;
    }
  }
}

}  // namespace ringsynth::search::general

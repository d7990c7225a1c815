#include "server/proof/region_graph.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace ringsynth::proof {

absl::StatusOr<RegionGraph> RegionGraph::Reach(Partition& partition,
                                               Scheduler scheduler, Claim claim,
                                               const SampleRuns::Visits& visits,
                                               int most_unvisited,
                                               Budget& budget) {
  RegionGraph graph;
  absl::flat_hash_map<std::pair<int, Ways>, int> numbers;
  const auto enter = [&](int cell, const Ways& ways, int entry) {
    const auto [place, is_new] =
        numbers.try_emplace({cell, ways}, graph.regions.size());
    if (is_new) {
      graph.regions.push_back({cell, ways});
      graph.entries.push_back(entry);
    }
    return place->second;
  };
  // Following steps comes across more cells, and some of those are starts.
  int next_cell = 0;
  for (int next = 0;; ++next) {
    for (; next_cell < partition.size(); ++next_cell) {
      const Partition::Leaf& leaf = partition[next_cell];
      if (!leaf.start || leaf.samples.empty()) continue;
      graph.entries[enter(next_cell, leaf.cell.moves, -1)] = -1;
    }
    if (next == graph.regions.size()) return graph;
    const int64_t edge_bytes = 3 * sizeof(Edge);
    RETURN_IF_ERROR(
        budget.Admit(std::ssize(graph.regions),
                     partition.bytes() + std::ssize(graph.edges) * edge_bytes));
    const Region region = graph.regions[next];
    const Partition::Leaf& leaf = partition[region.cell];
    const std::vector<Step> steps =
        StepsFrom(leaf.cell, region.ways, scheduler);
    if (leaf.unclear || Breaks(claim, leaf.cell, steps)) {
      graph.bad.push_back(next);
      continue;
    }
    if (graph.entries[next] >= 0 &&
        !visits.contains(std::pair(region.cell, region.ways)) &&
        most_unvisited-- <= 0) {
      graph.unfinished.push_back(next);
      continue;
    }
    for (const Step& step : steps) {
      RETURN_IF_ERROR(budget.Check());
      for (const auto [cell, reading] :
           partition.Targets(region.cell, step.shift)) {
        const int to = enter(cell, step.WaysIn(partition[cell].cell, reading),
                             static_cast<int>(graph.edges.size()));
        graph.edges.push_back({next, to, step.shift, reading});
      }
    }
  }
}

std::vector<int> RegionGraph::PathTo(int region) const {
  std::vector<int> path;
  for (; entries[region] >= 0; region = edges[entries[region]].from) {
    path.push_back(entries[region]);
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace ringsynth::proof

// The regions that the starts reach, by the steps that samples show.
#pragma once

#include <vector>

#include "common/base/budget.h"
#include "server/proof/sample_runs.h"

namespace ringsynth::proof {

struct RegionGraph {
  struct Edge {
    int from;
    int to;
    Vector shift;
    Reading reading;
  };

  // One step that no robots can take may lead to a host of regions. So it goes
  // on from only so many that are neither starts nor visited.
  static absl::StatusOr<RegionGraph> Reach(Partition& partition,
                                           Scheduler scheduler, Claim claim,
                                           const SampleRuns::Visits& visits,
                                           int most_unvisited, Budget& budget);

  // The edges of a shortest path from a start.
  std::vector<int> PathTo(int region) const;

  std::vector<Region> regions;  // Nearer ones first.
  std::vector<Edge> edges;
  std::vector<int> entries;  // The edge that first led to each; -1 for a start.
  // Those that break the claim. No edge leaves them.
  std::vector<int> bad;
  std::vector<int> unfinished;  // Those that it did not go on from.
};

}  // namespace ringsynth::proof

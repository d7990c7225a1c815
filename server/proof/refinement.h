// Tells the paths of a graph of regions that robots can follow from those that
// only coarse cells allow, and splits those cells.
#pragma once

#include <optional>
#include <vector>

#include "server/proof/region_rank.h"

namespace ringsynth::proof {

// For one graph. It passes over the paths through cells that it has split.
class Refinement {
 public:
  Refinement(Partition& partition, const RegionGraph& graph)
      : partition_(partition), graph_(graph) {}

  // Splits where the regions that sample runs visit lead on to `doubtful` ones
  // that they do not, or follows more runs. False if there is no such place.
  absl::StatusOr<bool> StopLeaks(const std::vector<int>& doubtful,
                                 SampleRuns& runs,
                                 const SampleRuns::Visits& visits,
                                 Budget& budget);
  void RuleOut(int bad_region);
  void Untangle(const Component& component);

  int splits() const { return splits_; }
  // Those from which some path can be followed to its end.
  const std::vector<Vector>& suspect_starts() const { return suspect_starts_; }

 private:
  using Path = std::vector<int>;

  // Goes back from `end`, and splits the cell where the samples run out. False
  // if they reach the path's first region.
  bool Cut(const Path& path, int end);
  std::vector<Vector> Predecessors(const RegionGraph::Edge& edge,
                                   const Facts& goal,
                                   const std::vector<Vector>& witnesses) const;
  std::vector<Vector> Arrivals(const RegionGraph::Edge& edge) const;
  void Separate(int cell, std::vector<Vector> outside, const Facts& goal);
  Path CycleThrough(int edge, const Component& component) const;

  Partition& partition_;
  const RegionGraph& graph_;
  int splits_ = 0;
  std::vector<Vector> suspect_starts_;
};

}  // namespace ringsynth::proof

// Under FSYNC every cycle is a fair run. So whether some run neglects a node is
// plain from one component of the states, and no state has to watch that node.
// That saves a factor of about the number of nodes.
#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "server/engines/general/cycles.h"

namespace ringsynth::search::general {

// Run again and again, the cycle never has a robot on the node.
struct Neglect {
  Cycle cycle;
  int node;  // As the cycle's first state is spelled.
};

class NeglectFinder {
 public:
  NeglectFinder(const Space& space, Budget& budget)
      : space_(space), budget_(budget) {}

  // In the component that `arcs` describes. The cycle begins between rounds.
  std::optional<Neglect> Find(absl::Span<const Atom> members,
                              absl::Span<const Arc> arcs);

 private:
  using Nodes = std::bitset<kMostGraphNodes>;

  Graph::Frame FrameOf(const Arc& arc) const {
    return static_cast<Graph::Frame>(space_[arc.id].frame);
  }
  // The nodes that an arc's symmetry takes to one of `nodes`.
  Nodes Before(const Graph& graph, const Arc& arc, const Nodes& nodes) const;

  const Space& space_;
  Budget& budget_;
  // For each member: the nodes that some run from it leaves alone for ever.
  std::vector<Nodes> neglected_;
};

}  // namespace ringsynth::search::general

// A graph that grows and shrinks like a stack, and refuses to close a cycle.
#pragma once

#include <cstdint>
#include <vector>

#include "common/base/budget.h"

namespace ringsynth::search {

// Every arc leads to a higher rank. Ranks outlast the arcs that raised them, so
// an arc that comes back is usually in order already.
class AcyclicGraph {
 public:
  using Node = uint32_t;

  struct Arc {
    Node from;
    Node to;
    uint32_t label = 0;  // 0 is none.
  };

  explicit AcyclicGraph(Budget& budget) : budget_(budget) {}

  // False, and nothing is added, if the arc would close a cycle.
  bool Push(Arc arc);
  void Pop();

  size_t size() const { return arcs_.size(); }
  const Arc& top() const { return arcs_.back().arc; }

  // For an arc that was just refused: a cycle through it with the fewest
  // labels.
  std::vector<Arc> CycleThrough(Arc arc);

 private:
  static constexpr uint32_t kNoArc = UINT32_MAX;

  struct Link {
    Arc arc;
    uint32_t next;  // From the same node.
  };

  struct Vertex {
    int64_t rank = 0;
    uint32_t first = kNoArc;
    uint32_t reached_by = kNoArc;
    int64_t search = 0;  // The last one that met it.
  };

  bool RaiseAbove(Arc arc);

  Budget& budget_;
  std::vector<Link> arcs_;
  std::vector<Vertex> vertices_;
  size_t most_arcs_ = 0;
  int64_t searches_ = 0;
};

}  // namespace ringsynth::search

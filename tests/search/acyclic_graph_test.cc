#include "server/search/acyclic_graph.h"

#include <random>

#include "tests/support/support.h"

namespace ringsynth::search {
namespace {

using Arc = AcyclicGraph::Arc;

constexpr int kNodes = 12;
constexpr int kNoWay = 1000;

// The fewest labels on a way from one node to another.
int FewestLabels(const std::vector<Arc>& arcs, uint32_t from, uint32_t to) {
  std::vector<int> least(kNodes, kNoWay);
  least[from] = 0;
  for (int round = 0; round < kNodes; ++round) {
    for (const Arc& arc : arcs) {
      least[arc.to] =
          std::min(least[arc.to], least[arc.from] + (arc.label != 0 ? 1 : 0));
    }
  }
  return least[to];
}

TEST(AcyclicGraph, RefusesJustTheArcsThatCloseACycle) {
  std::mt19937 random(1);
  Budget budget({});
  AcyclicGraph graph(budget);
  std::vector<Arc> arcs;
  int refused = 0;
  for (int step = 0; step < 5000; ++step) {
    if (random() % 16 == 0) {
      arcs.resize(random() % (arcs.size() + 1));
      while (graph.size() > arcs.size()) graph.Pop();
    }
    const auto below = [&](int end) {
      return static_cast<uint32_t>(random() % end);
    };
    const Arc arc{below(kNodes), below(kNodes), below(2)};
    if (arc.from == arc.to) continue;
    const int way_back = FewestLabels(arcs, arc.to, arc.from);
    ASSERT_EQ(graph.Push(arc), way_back == kNoWay);
    if (way_back == kNoWay) {
      arcs.push_back(arc);
      continue;
    }
    ++refused;
    uint32_t at = arc.to;
    uint32_t labels = 0;
    for (const Arc& next : graph.CycleThrough(arc)) {
      ASSERT_EQ(next.from, std::exchange(at, next.to));
      labels += next.label;
    }
    EXPECT_EQ(at, arc.to);
    EXPECT_EQ(labels, way_back + arc.label);
  }
  EXPECT_GT(refused, 500);
}

}  // namespace
}  // namespace ringsynth::search

#include "server/gathering/class_rank.h"

#include <algorithm>
#include <vector>

namespace ringsynth {
namespace {

// Of the ways to share `edges` among `parts`, those that start below `first`.
uint64_t StartingBelow(int first, int edges, int parts) {
  return Compositions(edges, parts) - Compositions(edges - first, parts);
}

}  // namespace

uint64_t Compositions(int64_t sum, int64_t parts) {
  const int64_t few = std::min(sum, parts - 1);
  const int64_t many = std::max(sum, parts - 1);
  uint64_t ways = 1;
  for (int64_t i = 1; i <= few; ++i) ways = ways * (many + i) / i;
  return ways;
}

uint64_t RankOf(const Configuration& configuration) {
  int edges = configuration.ring().nodes;
  int parts = configuration.ring().robots;
  uint64_t rank = 0;
  for (int i = 0; i + 1 < configuration.tower_count(); ++i) {
    // The -1s inside a tower have nothing below them.
    parts -= configuration.towers()[i].robots - 1;
    rank += StartingBelow(configuration.EdgesAfter(i), edges, parts--);
    edges -= configuration.EdgesAfter(i);
  }
  return rank;
}

Configuration WithRank(Ring ring, uint64_t rank) {
  std::vector<int> gaps;
  int edges = ring.nodes;
  for (int parts = ring.robots; parts > 1; --parts) {
    int low = 0;
    for (int high = edges; low < high;) {
      const int middle = high - (high - low) / 2;
      if (StartingBelow(middle, edges, parts) <= rank) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    rank -= StartingBelow(low, edges, parts);
    gaps.push_back(low - 1);
    edges -= low;
  }
  gaps.push_back(edges - 1);
  return LayOut(ring, gaps);
}

}  // namespace ringsynth

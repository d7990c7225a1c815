#include "server/engines/exact/class_rank.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"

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
  if (few <= 0) return 1;
  if (few == 1) return many + 1;
  // Ranks spend their time dividing, and halving is quicker.
  uint64_t ways = static_cast<uint64_t>(many + 1) * (many + 2) / 2;
  for (int64_t i = 3; i <= few; ++i) ways = ways * (many + i) / i;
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
  absl::InlinedVector<int, 32> gaps;
  int edges = ring.nodes;
  for (int parts = ring.robots; parts > 1; --parts) {
    const uint64_t all = Compositions(edges, parts);
    // Of two parts, each first one starts one tuple.
    int low = parts == 2 ? static_cast<int>(rank) : 0;
    for (int high = parts == 2 ? low : edges; low < high;) {
      const int middle = high - (high - low) / 2;
      if (all - Compositions(edges - middle, parts) <= rank) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    rank -= all - Compositions(edges - low, parts);
    gaps.push_back(low - 1);
    edges -= low;
  }
  gaps.push_back(edges - 1);
  return LayOut(ring, gaps);
}

}  // namespace ringsynth

#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <cstdlib>

#include "absl/status/statusor.h"

namespace ringsynth {

inline constexpr int kMaxRobots = 1000;
inline constexpr int kMinNodes = 3;
// Twice this still fits an int, which arithmetic on nodes relies on.
inline constexpr int kMaxNodes = 1'000'000'000;

// k robots on n nodes, numbered 0 to n - 1. They form a ring, unless the model
// has another graph.
struct Ring {
  static absl::StatusOr<Ring> Of(int64_t robots, int64_t nodes);

  // The node that `node` stands for, if it is at most one turn out of range.
  int Wrap(int node) const {
    return node < 0 ? node + nodes : node >= nodes ? node - nodes : node;
  }

  // Edges on the shorter way between two nodes.
  int Distance(int a, int b) const {
    const int apart = std::abs(a - b);
    return std::min(apart, nodes - apart);
  }

  friend auto operator<=>(const Ring&, const Ring&) = default;

  int robots;
  int nodes;
};

}  // namespace ringsynth

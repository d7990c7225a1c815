// Where a configuration has its axis and its Weber nodes.
#pragma once

#include <optional>
#include <vector>

#include "common/model/configuration.h"

namespace ringsynth::explain {

// The nodes from `first` forward to `last`, which may be past node 0.
struct NodeRange {
  int first;
  int last;
};

// All of them, the empty ones too, in as few ranges as possible.
std::vector<NodeRange> WeberNodes(const Configuration& configuration);

// The s from 0 to n - 1 such that the axis maps node i to node s - i. Empty if
// the configuration is rigid or periodic.
std::optional<int> MirrorSum(const Configuration& configuration);

}  // namespace ringsynth::explain

#pragma once

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"

namespace ringsynth {

// The neighbours of each node, of which there are 256 at most.
using Adjacency = std::vector<std::vector<int>>;
// The image of each node.
using Permutation = std::vector<uint8_t>;

// All of them, ascending. If they are more than `most`, it fails before it has
// listed any.
absl::StatusOr<std::vector<Permutation>> Automorphisms(
    const Adjacency& neighbours, int most);

}  // namespace ringsynth

#pragma once

#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/model/ring.h"

namespace ringsynth {

// The robots on one occupied node. A lone robot is a tower of one here.
struct Tower {
  friend bool operator==(const Tower&, const Tower&) = default;

  int node;
  int robots;
};

using Towers = absl::InlinedVector<Tower, 12>;

// Where the robots are. They are anonymous, so only the counts matter.
class Configuration {
 public:
  // k gaps that sum to n - k. The first robot is put on node 0.
  static absl::StatusOr<Configuration> FromGaps(Ring ring,
                                                absl::Span<const int> gaps);
  // The node of each of the k robots, in any order.
  static absl::StatusOr<Configuration> FromPositions(
      Ring ring, absl::Span<const int> positions);
  // The number of robots on each of the n nodes.
  static absl::StatusOr<Configuration> FromOccupancy(
      Ring ring, absl::Span<const int> occupancy);

  // Unchecked: `towers` hold k robots on nodes of the ring. They may come in
  // any order and may share nodes.
  Configuration(Ring ring, Towers towers);

  Ring ring() const { return ring_; }
  // In ascending order of node.
  const Towers& towers() const { return towers_; }
  int tower_count() const { return static_cast<int>(towers_.size()); }
  bool gathered() const { return towers_.size() == 1; }

  // The neighbours of a tower, by index, going round the ring.
  int Next(int tower) const {
    return tower + 1 == tower_count() ? 0 : tower + 1;
  }
  int Previous(int tower) const {
    return (tower == 0 ? tower_count() : tower) - 1;
  }

  // Edges from a tower forward to the next: one more than the gap.
  int EdgesAfter(int tower) const {
    const int edges = towers_[Next(tower)].node - towers_[tower].node;
    return edges > 0 ? edges : edges + ring_.nodes;
  }

  // The k gaps, from the first robot of the first tower.
  std::vector<int> Gaps() const;
  // The k nodes, ascending.
  std::vector<int> Positions() const;

  friend bool operator==(const Configuration&, const Configuration&) = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Configuration& configuration) {
    for (const Tower& tower : configuration.towers_) {
      hash = Hash::combine(std::move(hash), tower.node, tower.robots);
    }
    return Hash::combine(std::move(hash), configuration.towers_.size());
  }

 private:
  Ring ring_;
  Towers towers_;
};

// Fails unless the gaps are -1 or more and lead once round the ring.
absl::Status CheckOneTurn(Ring ring, absl::Span<const int> gaps);

// Unchecked: the configuration with these gaps, from node 0. Robots that the
// gaps leave out are on node 0 too, as in a view.
Configuration LayOut(Ring ring, absl::Span<const int> gaps);

}  // namespace ringsynth

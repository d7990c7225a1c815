#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "common/base/budget.h"
#include "server/engines/exact/expansion.h"

namespace ringsynth {

// The game among open classes, which the caller numbers from 0. The robots pick
// the cheapest option, and the adversary its dearest outcome.
class MinMaxGame {
 public:
  // Once for each class, in any order. `targets` numbers the classes in
  // expansion.outcomes.
  void Add(uint32_t open_class, const Expansion& expansion,
           absl::Span<const uint32_t> targets);

  // The best pick in every class, or nothing if stopped. Among equals the
  // direct one wins, then the lowest number, whatever the order of Add.
  std::optional<std::vector<Pick>> Solve(const StopCheck& stop) &&;

 private:
  static constexpr uint32_t kNoEdge = UINT32_MAX;

  struct Node {
    Pick best;
    uint32_t first_edge_in = kNoEdge;
    bool best_is_direct = true;
  };
  struct Option {
    int64_t cost;
    uint32_t owner;
    uint32_t number;
    uint32_t unsettled_outcomes;
  };
  struct Edge {
    uint32_t option;
    uint32_t next_edge_in;
    int step_cost;
  };

  Node& NodeAt(uint32_t open_class);

  // Deques, because a growing vector would double the peak.
  std::deque<Node> nodes_;
  std::deque<Option> options_;
  std::deque<Edge> edges_;
};

}  // namespace ringsynth

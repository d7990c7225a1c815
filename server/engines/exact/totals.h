#pragma once

#include <cstdint>

namespace ringsynth {

// Totals over classes. The order in which they are added does not matter.
struct Totals {
  int64_t classes() const {
    return winning + periodic + edge_edge + otherwise_lost;
  }

  void NoteWorst(int64_t cost, uint64_t rank) {
    if (cost > worst_cost || (cost == worst_cost && rank < worst_rank)) {
      worst_cost = cost;
      worst_rank = rank;
    }
  }

  void AddWinning(int64_t cost, uint64_t rank) {
    ++winning;
    total_cost += cost;
    NoteWorst(cost, rank);
  }

  void Add(const Totals& other) {
    winning += other.winning;
    periodic += other.periodic;
    edge_edge += other.edge_edge;
    otherwise_lost += other.otherwise_lost;
    total_cost += other.total_cost;
    NoteWorst(other.worst_cost, other.worst_rank);
  }

  friend bool operator==(const Totals&, const Totals&) = default;

  int64_t winning = 0;
  int64_t periodic = 0;
  int64_t edge_edge = 0;
  int64_t otherwise_lost = 0;
  int64_t total_cost = 0;
  // The gathered class comes first and costs nothing, so it is the default.
  int64_t worst_cost = 0;
  uint64_t worst_rank = 0;
};

}  // namespace ringsynth

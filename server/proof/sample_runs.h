// Where robots really get, from some starts. That shows which regions need no
// refinement, and proves nothing.
#pragma once

#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "common/base/budget.h"
#include "server/proof/partition.h"

namespace ringsynth::proof {

class SampleRuns {
 public:
  struct State {
    Vector gaps;  // The name of a class.
    Ways ways;
    int start;  // The state that it was reached from.
  };
  // For a cell and the ways of its robots, the states in that region.
  using Visits = absl::flat_hash_map<std::pair<int, Ways>, std::vector<int>>;

  SampleRuns(Partition& partition, Scheduler scheduler, Claim claim)
      : partition_(partition), scheduler_(scheduler), claim_(claim) {}

  // From the first samples of each start cell.
  absl::Status FollowStarts(Budget& budget);
  // All runs from there, or the first few thousand states of them. False if
  // they were known.
  bool Follow(const Vector& start);

  // In the cells as they are now.
  absl::StatusOr<Visits> Locate(Budget& budget) const;

  const State& operator[](int state) const { return states_[state]; }

 private:
  void Add(State state);

  Partition& partition_;
  const Scheduler scheduler_;
  const Claim claim_;
  std::vector<State> states_;
  absl::flat_hash_set<std::pair<Vector, Ways>> seen_;
};

}  // namespace ringsynth::proof

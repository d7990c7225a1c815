// An algorithm under repair, and the states from which its cost is proved.
#pragma once

#include <optional>
#include <vector>

#include "server/engines/async/frozen/state_space.h"

namespace ringsynth::search::async {

// A settled state leads only to settled ones, and never back. It stays settled
// until the move changes in a class that it leads to.
class ProvedCosts {
 public:
  // Both must outlive this.
  ProvedCosts(StateSpace& space, Candidate algorithm, Budget& budget);

  const Candidate& algorithm() const { return algorithm_; }

  // In moves. Empty unless the state is settled.
  std::optional<int> WorstFrom(StateId id) const {
    return id < entries_.size() ? entries_[id].worst : std::nullopt;
  }

  // Settles all that `start` leads to, where there must be no cycle.
  void Add(StateId start);

  // Unsettles what depends on the classes in which the two differ.
  void ChangeTo(const Candidate& algorithm);

 private:
  struct Entry {
    std::optional<int> worst;
    // With some that no longer lead here; unsettling those does no harm.
    std::vector<StateId> predecessors;
  };

  void Record(StateId id, int worst);
  void Unsettle(std::vector<StateId> states);

  StateSpace& space_;
  Budget& budget_;
  Candidate algorithm_;
  std::vector<Entry> entries_;
  std::vector<std::vector<StateId>> by_class_;
};

}  // namespace ringsynth::search::async

// The reachable states up to symmetry, and what the adversary can make of each.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "common/base/budget.h"
#include "server/check/steps.h"

namespace ringsynth::check {

// From best to worst.
enum class Fate : uint8_t {
  kHolds,
  // Every fair run gathers, but starving a robot delays that at will.
  kHoldsUnbounded,
  // Some run reaches a trap.
  kFails,
  // A fair run can come back here for ever: a deadlock, or a fair cycle.
  kTrap,
};

// The adversary's best, each by itself.
struct Worst {
  int64_t moves = 0;
  int64_t rounds = 0;  // Of use under FSYNC only.
};

using Id = TupleIndex::Id;

// Tarjan's algorithm, with its stacks on the heap. Components close in reverse
// topological order, so fates and costs need no second pass and no stored
// edges.
class StateGraph {
 public:
  // `algorithm` must outlive this. The ring has kMaxAlgorithmRobots at most.
  StateGraph(Ring ring, Scheduler scheduler, const Algorithm& algorithm,
             Limits limits);

  // Explores all that `start` reaches and earlier calls did not. After one
  // error, every call fails with it.
  absl::StatusOr<Id> Explore(const Configuration& start);

  // These are for explored states.
  Fate FateOf(Id id) const { return nodes_[id].fate; }
  bool Fails(Id id) const { return FateOf(id) >= Fate::kFails; }
  // Empty unless its fate is kHolds.
  std::optional<Worst> WorstFrom(Id id) const;
  bool InOneComponent(Id a, Id b) const {
    return nodes_[a].link == nodes_[b].link;
  }
  State StateOf(Id id) const {
    return Orbit::Spell(stepper_.ring(), index_.At(id));
  }
  // Takes no notice of a mark.
  Id IdOf(State state) const;

  int64_t size() const { return index_.size(); }
  int64_t bytes() const;
  Stepper& stepper() { return stepper_; }
  Budget& budget() { return budget_; }

 private:
  enum class Phase : uint8_t { kSeen, kOpen, kClosed };

  struct Node {
    int64_t moves : 48 = 0;
    Fate fate : 8 = Fate::kHolds;
    Phase phase : 8 = Phase::kSeen;
    uint32_t rounds = 0;
    // Open: its place in `open_`. Closed: the id of its component's root.
    uint32_t link = 0;
  };

  struct Edge {
    Id to;
    int moves;
  };

  struct Visit {
    Id id;
    uint32_t low;
    size_t first_edge;  // Its edges not yet followed start here in `edges_`.
    bool on_cycle = false;
  };

  absl::StatusOr<Id> Search(const State& start);
  absl::StatusOr<Id> Intern(const State& state);
  absl::Status Open(Id id);
  absl::Status Close(const Visit& root);
  absl::StatusOr<bool> IsFairComponent(uint32_t first);

  Stepper stepper_;
  Budget budget_;
  absl::Status status_;
  TupleIndex index_;
  std::deque<Node> nodes_;
  std::deque<Id> open_;
  std::deque<Visit> path_;
  std::deque<Edge> edges_;
};

}  // namespace ringsynth::check

// The reachable states up to symmetry, and what the adversary can make of each.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "common/base/budget.h"
#include "common/model/configuration.h"
#include "common/model/problem.h"
#include "server/check/orbit.h"
#include "server/check/steps.h"

namespace ringsynth::check {

// From best to worst.
enum class Fate : uint8_t {
  kHolds,
  // Every fair run ends well, but starving a robot delays that at will.
  kHoldsUnbounded,
  // Some run reaches a trap.
  kFails,
  // A collision, or a state to which a fair run that fails comes back for ever.
  kTrap,
};

// The adversary's best, each by itself. Empty if unbounded.
struct Worst {
  std::optional<int64_t> In(Objective objective) const {
    return objective == Objective::kMoves ? moves : rounds;
  }

  std::optional<int64_t> moves = 0;
  std::optional<int64_t> rounds =
      0;  // To the last move. Of use under FSYNC only.
};

Worst Max(const Worst& a, const Worst& b);

using Id = TupleIndex::Id;

// Tarjan's algorithm, with its stacks on the heap. Components close in reverse
// topological order, so fates and costs need no second pass and no stored
// edges.
class StateGraph {
 public:
  // `algorithm` must outlive this. The ring has kMaxAlgorithmRobots at most.
  StateGraph(Ring ring, const Model& model, const Algorithm& algorithm,
             Limits limits);

  // Explores all that `start` reaches and earlier calls did not. After one
  // error, every call fails with it.
  absl::StatusOr<Id> Explore(const State& start);
  // `lights` go with its Positions(), and are empty if all are the first
  // colour.
  absl::StatusOr<Id> Explore(const Configuration& start,
                             absl::Span<const Colour> lights = {});

  // These are for explored states.
  Fate FateOf(Id id) const { return nodes_[id].fate; }
  bool Fails(Id id) const { return FateOf(id) >= Fate::kFails; }
  // Unbounded unless its fate is kHolds and the task is one that ends.
  Worst WorstFrom(Id id) const;
  // In a perpetual task: a fair run can come back here for ever.
  bool Recurs(Id id) const { return nodes_[id].recurs; }
  bool InOneComponent(Id a, Id b) const {
    return nodes_[a].link == nodes_[b].link;
  }
  State StateOf(Id id) const { return orbits_.Spell(index_.At(id)); }
  // These two take no notice of a mark.
  std::optional<Id> Find(State state) const;
  Id IdOf(State state) const { return Find(std::move(state)).value(); }

  int64_t size() const { return index_.size(); }
  int64_t bytes() const;
  const Orbits& orbits() const { return orbits_; }
  Stepper& stepper() { return stepper_; }
  Budget& budget() { return budget_; }

 private:
  enum class Phase : uint8_t { kSeen, kOpen, kClosed };

  static constexpr uint32_t kEndless = UINT32_MAX;

  struct Node {
    int64_t moves : 48 = 0;
    Fate fate : 8 = Fate::kHolds;
    Phase phase : 4 = Phase::kSeen;
    bool at_rest : 1 = false;       // Every robot is idle.
    bool moves_inside : 1 = false;  // A move leads from it into its component.
    bool recurs : 1 = false;
    uint32_t rounds = 0;
    // Open: its place in `open_`. Closed: the id of its component's root.
    uint32_t link = 0;
  };

  struct Edge {
    Id to;
    int16_t moves;
    bool is_round;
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
  absl::Status Judge(const Visit& root, Node& all);
  absl::StatusOr<bool> IsFairComponent(uint32_t first);
  absl::StatusOr<bool> OnlyRunPatrols(Id id);
  absl::StatusOr<bool> SomeWatchFails(Id id);

  const Orbits orbits_;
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

// The ASYNC states of one ring, with each look tied to a region.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "server/learn/generalizer.h"
#include "server/learn/regions.h"
#include "server/learn/teacher.h"

namespace ringsynth::learn {

// A run that does not gather, as what it takes of an algorithm: these regions
// move, and none of the menu does.
struct Flaw {
  friend auto operator<=>(const Flaw&, const Flaw&) = default;

  std::vector<RegionId> moving;
  std::optional<MenuId> stuck;
};

class RingGraph {
 public:
  // Its starts are the tower-free classes that symmetry does not lose.
  // `teacher` has solved the ring, and `budget` must outlive this.
  static absl::StatusOr<RingGraph> Of(Ring ring, const Teacher& teacher,
                                      Regions& regions, Budget& budget);

  Ring ring() const { return ring_; }

  // The most moves of any run, or empty if a run is endless, gets stuck or
  // comes to rest in a lost class. Adds to `at_rest` the menus of the classes
  // that are reached with no move pending.
  std::optional<int> WorstCost(const Bits& moving, Bits& at_rest);

  // Short runs that fail. There is one at least if WorstCost() is empty.
  std::vector<Flaw> Flaws(const Bits& moving);

 private:
  using StateId = int;
  // For each robot in order, its node; then its pending step.
  using Key = std::array<int16_t, size_t{2} * kMaxGeneralizeRobots>;

  static constexpr int kNone = -1;

  struct Class {
    bool lost;
    MenuId menu;                     // kNone if gathered.
    std::vector<RegionId> readings;  // By turn.
  };

  // Turn 2r is robot r looking and choosing to go forward, or making that move.
  // Turn 2r + 1 is the same backward.
  struct Turn {
    static constexpr RegionId kPending = -2;

    bool IsTaken(const Bits& moving) const {
      return region >= 0 ? moving.Has(region) : region == kPending;
    }

    RegionId region;  // kNone if there is no such turn.
    StateId to = kNone;
  };

  // How a breadth-first search came to a state.
  struct Arrival {
    StateId from = kNone;
    RegionId region = kNone;
    int depth = kNone;
  };

  RingGraph(Ring ring, Budget& budget) : ring_(ring), budget_(&budget) {}

  // A class with no move pending is the state with the same number.
  bool AtRest(StateId id) const { return id < classes_.size(); }
  int turn_count() const { return 2 * ring_.robots; }
  Turn& TurnOf(StateId id, int turn) {
    return turns_[static_cast<size_t>(id) * turn_count() + turn];
  }

  void AddState(const Key& key, const Class& of);
  StateId Follow(StateId id, int turn);
  Key Canonical(const Key& key) const;
  bool IsDeadEnd(StateId id, const Bits& moving);

  // The states in the order reached, up to the first with a turn into `goal`,
  // whose arrival then closes the walk.
  std::vector<StateId> Spread(const Bits& moving, std::vector<StateId> from,
                              StateId goal, std::vector<Arrival>& arrivals);
  // Of `reached`, the states that lie on a cycle.
  Bits OnCycles(const Bits& moving, const std::vector<StateId>& reached);

  Ring ring_;
  Budget* budget_;
  std::vector<Class> classes_;
  std::vector<StateId> starts_;
  std::vector<Key> keys_;
  absl::flat_hash_map<Key, StateId> ids_;
  std::vector<Turn> turns_;
};

}  // namespace ringsynth::learn

// The ASYNC states of one ring, with each look tied to a region.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "server/engines/async/frozen/state_space.h"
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

  Ring ring() const { return states_->catalog.ring(); }

  // The most moves of any run, or empty if a run is endless, gets stuck or
  // comes to rest in a lost class. Adds to `at_rest` the menus of the classes
  // that are reached with no move pending.
  std::optional<int> WorstCost(const Bits& moving, Bits& at_rest);

  // Short runs that fail. There is one at least if WorstCost() is empty.
  std::vector<Flaw> Flaws(const Bits& moving);

 private:
  using StateId = search::async::StateId;
  using StateSpace = search::async::StateSpace;

  static constexpr int kNone = -1;
  // In place of a region, for the turn that makes a pending move.
  static constexpr RegionId kPending = -2;

  struct Class {
    MenuId menu = kNone;             // kNone if gathered.
    std::vector<RegionId> readings;  // By turn.
  };

  // The engine's states. They have a budget of their own, since the work that
  // is counted here decides which rules are found.
  struct States {
    explicit States(search::async::Catalog classes)
        : catalog(std::move(classes)) {}

    Budget uncounted{{.memory_bytes = kUnlimited}};
    search::async::Catalog catalog;
    StateSpace space{catalog, uncounted, StateSpace::TieBreak::kByFirstRobot};
  };

  // How a breadth-first search came to a state.
  struct Arrival {
    std::optional<StateId> from;
    RegionId region = kNone;
    bool reached = false;
  };

  RingGraph(search::async::Catalog catalog, Budget& budget)
      : states_(std::make_unique<States>(std::move(catalog))),
        budget_(&budget) {}

  StateSpace& space() const { return states_->space; }
  // kNone if there is no such turn.
  RegionId RegionOf(StateId id, int turn) const;
  // The first turn from this one on that the algorithm takes, or turn_count().
  int NextTaken(StateId id, int turn, const Bits& moving) const;
  StateId Follow(StateId id, int turn);
  bool IsDeadEnd(StateId id, const Bits& moving) const;

  // The states in the order reached, up to the first with a turn into `goal`,
  // whose arrival then closes the walk.
  std::vector<StateId> Spread(const Bits& moving, std::vector<StateId> from,
                              std::optional<StateId> goal,
                              std::vector<Arrival>& arrivals);
  // Of `reached`, the states that lie on a cycle.
  Bits OnCycles(const Bits& moving, const std::vector<StateId>& reached);

  std::unique_ptr<States> states_;
  Budget* budget_;
  std::vector<Class> classes_;
  std::vector<StateId> starts_;
};

}  // namespace ringsynth::learn

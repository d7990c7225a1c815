// The ASYNC states up to rotation, mirror and renaming, made as they are met.
// The verifier has its own, so that one mistake cannot pass both.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "server/engines/async/frozen/catalog.h"

namespace ringsynth::search::async {

// A robot's place in a state fits four bits.
inline constexpr int kMaxAsyncRobots = 16;

using StateId = uint32_t;

struct Robot {
  friend auto operator<=>(const Robot&, const Robot&) = default;

  int node;
  int pending;  // +1 or -1 between its look and its move, else 0.
};

// In order of node, on the rep() of their class.
using Robots = absl::InlinedVector<Robot, kMaxAsyncRobots>;

// One robot's turn. It makes its pending move, which has this direction, or
// else looks and takes the option that sends it this way.
struct Turn {
  int robot;
  bool backward;
};

// Where a turn leads.
struct Edge {
  static constexpr StateId kUnknown = UINT32_MAX;

  int PlaceOf(int robot) const {
    return static_cast<int>(places >> (4 * robot) & 15);
  }

  StateId to = kUnknown;
  bool mirrored = false;  // Forward here is backward there.
  uint64_t places = 0;
};

class StateSpace {
 public:
  // A symmetric state can be read in several frames. Which one names it decides
  // the order of its turns, and so what a search finds first.
  enum class TieBreak { kByLastRobot, kByFirstRobot };

  // Both must outlive this.
  StateSpace(const Catalog& catalog, Budget& budget,
             TieBreak tie_break = TieBreak::kByLastRobot);

  static int64_t BytesPerState(Ring ring);

  const Catalog& catalog() const { return catalog_; }
  int robots() const { return catalog_.ring().robots; }
  StateId size() const { return static_cast<StateId>(states_.size()); }

  // A class with no move pending is the state with the same number.
  bool IsClean(StateId id) const { return id < catalog_.size(); }
  bool IsLost(StateId id) const {
    return IsClean(id) && !catalog_.LeastCost(id);
  }
  ClassId ClassOf(StateId id) const { return states_[id].of; }
  int Pending(StateId id, int robot) const {
    return static_cast<int>((states_[id].pending >> (2 * robot) & 3) ^ 2) - 2;
  }
  Robots RobotsOf(StateId id) const;

  // The option that a turn takes; empty if it makes a pending move.
  std::optional<OptionId> Needs(StateId id, Turn turn) const {
    if (Pending(id, turn.robot) != 0) return std::nullopt;
    return catalog_.Sending(ClassOf(id), turn.robot, turn.backward);
  }

  // Whether some algorithm has this turn.
  bool Exists(StateId id, Turn turn) const {
    const int pending = Pending(id, turn.robot);
    return pending == 0 ? ClassOf(id) != kGatheredClass
                        : turn.backward == (pending < 0);
  }

  bool Allows(const Candidate& candidate, StateId id, Turn turn) const {
    if (!Exists(id, turn)) return false;
    const std::optional<OptionId> option = Needs(id, turn);
    return !option || candidate[*option];
  }

  // Whether the robot would look and stay: a turn that changes nothing.
  bool Stays(const Candidate& candidate, StateId id, int robot) const {
    return !Allows(candidate, id, {robot, false}) &&
           !Allows(candidate, id, {robot, true});
  }

  // Turns are numbered below turn_count().
  int turn_count() const { return 2 * robots(); }
  static Turn TurnAt(int number) { return {number / 2, number % 2 == 1}; }

  // The turn must exist.
  const Edge& Follow(StateId id, Turn turn);

  // Visits each turn that the candidate allows, and the state after it.
  template <typename Visitor>
  void ForEachTurn(const Candidate& candidate, StateId id, Visitor visit) {
    for (int number = 0; number < turn_count(); ++number) {
      const Turn turn = TurnAt(number);
      if (Allows(candidate, id, turn)) visit(turn, Follow(id, turn).to);
    }
  }

  // A look is free.
  int CostOf(StateId id, Turn turn) const {
    return Pending(id, turn.robot) != 0 ? 1 : 0;
  }

 private:
  struct State {
    ClassId of;
    uint32_t pending;  // Two bits a robot, in two's complement.
  };

  StateId Add(State state);
  Edge Locate(const Robots& robots);

  const Catalog& catalog_;
  Budget& budget_;
  TieBreak tie_break_;
  std::vector<State> states_;
  std::deque<Edge> edges_;  // turn_count() for each state.
  absl::flat_hash_map<std::pair<ClassId, uint32_t>, StateId> unclean_;
};

}  // namespace ringsynth::search::async

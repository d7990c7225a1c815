// Short cycles within a strongly connected set of states.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "server/engines/async/frozen/state_space.h"

namespace ringsynth::search::async {

// A closed walk. It may end with the robots renamed and the ring turned.
struct Cycle {
  struct Step {
    StateId from;
    Turn turn;
    bool stays = false;  // The robot looks and stays, so it has no direction.
  };

  std::vector<Step> steps;
};

// A strongly connected component of a candidate's states, with a cycle in it.
class Component {
 public:
  Component(StateSpace& space, const Candidate& candidate,
            std::vector<StateId> members, Budget& budget);

  // Whether a run can stay in here and give every robot turns for ever.
  bool IsFair();

  // Short cycles that cover the component, or as much of it as is cheap. In a
  // `fair` one every robot has a turn, which takes IsFair().
  std::vector<Cycle> ShortCycles(bool fair);

 private:
  using Member = uint32_t;

  struct Link {
    Member from;
    Member to;
    Turn turn;
    const Edge* edge;
  };

  using Walk = std::vector<const Link*>;
  // Asked about a link and the place, before it, of the robot being followed.
  using Goal = absl::FunctionRef<bool(const Link&, int)>;

  // Extends `walk` from `from` by a shortest way whose last link is a goal,
  // following the robot in `place`. False if there is none.
  bool Seek(Member from, std::optional<int> place, Goal goal, Walk& walk);
  bool SeekHome(Member from, Member home, Walk& walk);
  bool SeekTurn(Member from, int place, Walk& walk);
  // Empty unless every robot moves or can stay; then `starved` is the place, at
  // the end, of one that does neither.
  std::optional<Cycle> WithStays(const Walk& walk, int& starved) const;
  Cycle MadeFair(Walk& walk);

  StateSpace& space_;
  const Candidate& candidate_;
  Budget& budget_;
  std::vector<StateId> members_;
  std::vector<Link> links_;
  std::vector<size_t> first_link_;

  // Seek's marks, by member and place.
  struct Mark {
    uint32_t search = 0;
    uint32_t before;
    const Link* by;
  };
  std::vector<Mark> marks_;
  uint32_t searches_ = 0;
};

}  // namespace ringsynth::search::async

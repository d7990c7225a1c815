// Cycles in one component, with as few options as a greedy search finds.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "server/engines/general/space.h"

namespace ringsynth::search::general {

// Its edges lead from the first one's state back to that state.
using Cycle = std::vector<EdgeId>;

// Not the cycle's first state together with all of its options.
std::vector<Lit> ClauseOf(const Space& space, const Cycle& cycle);

// An edge between two members of a component, which count from 0.
struct Arc {
  int from;
  int to;
  EdgeId id;
};

class CycleFinder {
 public:
  // What a cycle has to contain.
  enum class With { kAnything, kChange, kMove };

  CycleFinder(const Space& space, Budget& budget)
      : space_(space), budget_(budget) {}

  // Describes the component: its members count from 0, and their edges come in
  // order of member.
  void Reset(size_t members);
  void AddEdge(int from, int to, EdgeId id);
  absl::Span<const Arc> arcs() const { return arcs_; }

  // A cycle through `root` in which each of the `owed` robots has a turn. If
  // there is none through one member, there is none at all: a run can always
  // go back, and whom it serves does not depend on the robots' names.
  std::optional<Cycle> Find(int root, With with, Robots owed);

 private:
  // How a member was reached, with the followed robot in some place.
  struct Trace {
    int cost = INT32_MAX;
    int previous = -1;
    int arc = -1;
  };

  // Extends the cycle, following `robot`, up to an arc that `ends` accepts.
  template <typename Ends>
  bool Walk(int robot, bool follow, Ends ends);
  void Take(const Arc& arc);
  bool IsFree(Atom option) const;

  const Space& space_;
  Budget& budget_;
  std::vector<Arc> arcs_;
  std::vector<int> ends_;  // Of each member's arcs.
  std::vector<Trace> traces_;
  std::deque<int> queue_;
  Cycle cycle_;
  std::vector<Atom> options_;
  int at_ = 0;
  Robots owed_ = 0;
};

}  // namespace ringsynth::search::general

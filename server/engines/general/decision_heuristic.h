// Which observation to decide next, and how. Only those that a run has reached
// are decided. All of this orders the search, and none of it cuts it.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "server/engines/general/space.h"
#include "server/search/cdcl/solver.h"

namespace ringsynth::search::general {

// An algorithm: the options that its runs use, ascending.
using Options = std::vector<Atom>;

// The option that each observation tries first.
struct Phases {
  // Options to take wherever they are open.
  Options kept;
  // Otherwise a robot does nothing until a conflict demands it. With this, the
  // nearest one heads for a watched node.
  bool eager = false;
  // With this, it does what it did last, and now and then something else.
  bool saved = false;
  // Observations with a tower are decided first. Without lights a tower is all
  // the memory that explorers have, so it is there that they fail.
  bool towers_first = false;
};

class DecisionHeuristic {
 public:
  DecisionHeuristic(const Space& space, const Solver& solver, Budget& budget)
      : space_(space), solver_(solver), budget_(budget) {}

  void Adopt(const Phases& phases);
  // For the space's next view.
  void AddView();

  // The view's option, once the theory has been told of it.
  std::optional<Atom> Chosen(ViewId view) const;
  // Returns the states that have waited for it.
  absl::Span<const Atom> Choose(Atom option);
  // A true state needs the view decided.
  void Wait(Atom state, ViewId view);
  void OnBacktrack();

  void Bump(absl::Span<const Atom> involved);
  std::optional<Atom> Decide();

 private:
  struct Choice {
    Atom last;  // The option that it had last.
    bool sees_tower = false;
    Atom kept = kTrue;
    double activity = 0;
    std::vector<Atom> waiting;
  };

  Atom OptionFor(ViewId id);
  std::optional<Atom> Approach(ViewId id) const;
  std::optional<Atom> ApproachOnGraph(const State& state, Looker looker) const;
  bool IsTheOneToGo(Atom state, const State& spelled, Looker looker) const;

  const Space& space_;
  const Solver& solver_;
  Budget& budget_;
  std::vector<Choice> choices_;  // By view.
  std::vector<ViewId> waits_;    // In the order in which states began to wait.
  std::vector<ViewId> wanted_;   // Those for which some state waits.
  bool eager_ = false;
  bool saved_ = false;
  bool towers_first_ = false;
  double bump_ = 1;
  std::mt19937_64 random_;
};

}  // namespace ringsynth::search::general

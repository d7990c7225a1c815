// Looks for an algorithm with a bounded cost, class by class as runs get there.
#pragma once

#include <vector>

#include "server/engines/async/decision_queue.h"
#include "server/engines/async/frozen/search.h"
#include "server/search/acyclic_graph.h"
#include "server/search/cdcl/solver.h"
#include "server/search/start_selection.h"

namespace ringsynth::search::async {

// An option's atom says that the algorithm takes it, and a state's that a run
// reaches it. Each choice is followed to all that it opens up, so a lost class
// or a cycle shows at once. What one question learns serves the next.
//
// One view moves in each class. That is no loss: fewer movers only take runs
// away, so they add no cycle where all are forbidden.
class Builder final : private Theory {
 public:
  struct Effort {
    // No run may have more groups about to move. A group shares its node and
    // direction. Few of them keep the states few.
    int most_groups;
    // The work that one start may take, with all that it leads to.
    int64_t work_limit;
  };

  // Both must outlive this.
  Builder(StateSpace& space, Budget& budget);

  // Takes the starts in their order. A no is only about algorithms with a
  // bounded cost that keep to the groups. An unknown result, which also comes
  // once the work passes `until`, blames the start that it was at. Fails as the
  // budget does.
  absl::StatusOr<Trial> Decide(absl::Span<const ClassId> starts, Effort effort,
                               int64_t until = kUnlimited);

  const Catalog& catalog() const { return catalog_; }

 private:
  using Turns = uint32_t;  // A bit for each, by its number.

  // What holds of a state under every algorithm. Twins count once.
  struct Traits {
    Turns moves = 0;
    Turns looks = 0;
    bool known = false;
    bool doomed = false;  // Its pending moves can lead to a lost class.
  };

  static constexpr uint32_t kNoStart = UINT32_MAX;

  // A class under the current assignment.
  struct Standing {
    std::vector<StateId> states;
    Atom taken = kFalse;
    int arcs_in = 0;
    uint32_t place = kNoStart;  // Among the starts.
  };

  // An atom that OnTrue has followed, and the size of the graph before that.
  struct Followed {
    Atom atom;
    size_t arcs;
  };

  bool OnTrue(Atom atom) override;
  bool Check() override { return true; }
  void Explain(Lit lit, Cause cause, std::vector<Lit>& clause) override;
  LemmaId Cite(Cause /*cause*/) override { return kUnproved; }
  std::optional<Atom> Decide() override;
  int64_t states() const override { return space_.size(); }
  void OnConflict(absl::Span<const Atom> involved) override;
  void OnBacktrack() override;

  Atom OfState(StateId id) const { return first_state_ + id; }
  bool IsOption(Atom atom) const;
  const Option& OptionOf(Atom atom) const;
  bool IsUndecided(ClassId id) const;

  void SetStarts(absl::Span<const ClassId> starts);
  Candidate Assigned() const;
  void ReserveStates();
  Traits TraitsOf(StateId id);
  bool Take(Atom option);
  bool Reach(StateId id);
  // Follows the looks of an option, or with kTrue the pending moves.
  bool Follow(StateId from, Atom option);
  bool RejectCycle(AcyclicGraph::Arc closing);
  void Schedule(ClassId id);
  bool IsDue(ClassId id) const;
  int64_t Growth(StateId id, OptionId option);
  Atom CheapestOption(ClassId id);

  StateSpace& space_;
  const Catalog& catalog_;
  Budget& budget_;
  const Atom first_state_;
  Proof proof_;  // Stays empty: a no from here is never the last word.
  Solver solver_;
  AcyclicGraph graph_;
  DecisionQueue queue_;
  std::vector<Turns> turns_;  // By option.
  std::vector<Traits> traits_;
  std::vector<Standing> standings_;
  std::vector<Followed> followed_;
  int64_t conflicts_ = 0;

  // Of the current question.
  StartIds starts_;
  uint32_t next_start_ = 0;  // Those before it are decided.
  uint32_t most_begun_ = 0;
  int64_t last_progress_ = 0;
};

}  // namespace ringsynth::search::async

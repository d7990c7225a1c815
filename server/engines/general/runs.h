// The theory of runs. It follows the decisions made so far from the starts,
// and objects as soon as they admit a fair run that fails.
#pragma once

#include <optional>
#include <vector>

#include "server/engines/general/cycles.h"
#include "server/engines/general/decision_heuristic.h"
#include "server/engines/general/neglect.h"
#include "server/engines/general/space_components.h"

namespace ringsynth::search::general {

class Runs final : public Theory {
 public:
  Runs(Space& space, Proof& proof, Budget& budget);

  // Switches to assume, each of which restricts the algorithms. What is learnt
  // from one names it, so it cannot pass for a fact about all algorithms.
  // No run, fair or not, can put off the task by a cycle of changes.
  Atom acyclic() const { return acyclic_; }
  // In each state, the robots of one view at most do anything.
  Atom one_view() const { return one_view_; }
  // This one restricts nothing. It keeps the long cycles that neglect a node
  // out of the proof, which would fill the memory.
  Atom unrecorded() const { return unrecorded_; }
  // So many rules act at most. Only the last one asked for may be assumed.
  Atom AtMost(size_t rules);
  // No run passes through the start. A new switch, for use before any Solve().
  Atom Avoiding(Atom start);

  absl::StatusOr<Result> Solve(absl::Span<const Atom> assumptions,
                               const Phases& phases, int64_t until);
  const Solver& solver() const { return solver_; }

 private:
  bool OnTrue(Atom atom) override;
  bool Check() override;
  void Explain(Lit lit, Cause cause, std::vector<Lit>& clause) override;
  LemmaId Cite(Cause cause) override;
  std::optional<Atom> Decide() override { return heuristic_.Decide(); }
  void OnConflict(absl::Span<const Atom> involved) override {
    heuristic_.Bump(involved);
  }
  void OnBacktrack() override;
  int64_t states() const override { return space_.states(); }

  void CatchUp();
  bool Reach(Atom atom);
  bool Count(Atom option);
  bool Follow(Atom from, std::optional<Atom> only);
  bool KeepOthersIdle(EdgeId id);
  bool Matters(const Space::Node& from, const Edge& edge) const;
  bool FailsAtRest(const Space::Node& state) const;
  bool RejectRest(Atom state);
  bool RejectCycle(Cycle cycle);
  bool CheckNeglect(absl::Span<const Atom> members);
  bool Judge(absl::Span<const Atom> members);

  Space& space_;
  Proof& proof_;
  Budget& budget_;
  const Atom acyclic_;
  const Atom one_view_;
  const Atom unrecorded_;
  Solver solver_;
  DecisionHeuristic heuristic_;
  SpaceComponents components_;
  CycleFinder cycles_;
  NeglectFinder neglects_;
  ViewId views_ = 0;           // The solver has their clauses.
  std::vector<Atom> at_most_;  // By the number of rules.
  size_t most_rules_ = 0;
  std::vector<Atom> acting_;    // The true options that are not idle.
  std::vector<Atom> suspects_;  // A new cycle passes through one of these.
  std::vector<bool> cyclic_;    // It has been on some cycle of changes.
  absl::flat_hash_map<std::pair<Atom, uint32_t>, LemmaId> cited_;
};

}  // namespace ringsynth::search::general

// The theory of runs. It follows the decisions made so far from the starts,
// and objects as soon as they admit a fair run that fails.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "server/synth/general/components.h"
#include "server/synth/general/lemmas.h"
#include "server/synth/general/solver.h"

namespace ringsynth::synth::general {

// An algorithm: the options that its runs use, ascending.
using Options = std::vector<Atom>;

class Runs final : public Theory {
 public:
  Runs(Space& space, Lemmas& lemmas, Budget& budget);

  // Switches to assume, each of which restricts the algorithms. What is learnt
  // from one names it, so it cannot pass for a fact about all algorithms.
  // No run, fair or not, can put off the task by a cycle of changes.
  Atom acyclic() const { return acyclic_; }
  // In each state, the robots of one view at most do anything.
  Atom one_view() const { return one_view_; }

  absl::StatusOr<Solver::Result> Solve(absl::Span<const Atom> assumptions,
                                       int64_t until);
  const Solver& solver() const { return solver_; }

  // The next decisions are for these options, and else for doing nothing.
  void Prefer(const Options& options);
  Options Preferred() const;

 private:
  struct Choice {
    Atom last;  // The option that it had last, or is to try first.
    double activity = 0;
    std::vector<Atom> waiting;  // States that have reached it undecided.
  };

  bool OnTrue(Atom atom) override;
  bool Check() override;
  void Explain(Lit lit, Cause cause, std::vector<Lit>& clause) override;
  std::optional<Atom> Decide() override;
  void OnConflict(absl::Span<const Atom> involved) override;
  void OnNewLevel() override { levels_.push_back(waits_.size()); }
  void OnBacktrack(int level) override;

  void CatchUp();
  bool Reach(Atom atom);
  bool Follow(Atom from, std::optional<Atom> only);
  bool KeepOthersIdle(EdgeId id);
  bool Matters(const Space::Node& from, const Edge& edge) const;
  bool FailsAtRest(const Space::Node& state) const;
  bool RejectRest(Atom state);
  bool RejectCycle(Cycle cycle);
  bool Judge(absl::Span<const Atom> members);

  Space& space_;
  Lemmas& lemmas_;
  Budget& budget_;
  const Atom acyclic_;
  const Atom one_view_;
  Solver solver_;
  Components components_;
  CycleFinder cycles_;
  std::vector<Choice> choices_;  // By view.
  std::vector<ViewId> waits_;    // In the order in which states began to wait.
  std::vector<size_t> levels_;   // Sizes of `waits_`.
  std::vector<ViewId> wanted_;   // Those for which some state waits.
  std::vector<Atom> suspects_;   // A new cycle passes through one of these.
  std::vector<bool> cyclic_;     // It has been on some cycle of changes.
  double bump_ = 1;
  std::mt19937_64 random_;
};

}  // namespace ringsynth::synth::general

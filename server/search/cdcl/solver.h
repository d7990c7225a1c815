// Conflict-driven clause learning, with a theory that supplies clauses as the
// search needs them and makes the decisions.
//
// Debian's CaDiCaL can only be told of a counterexample between two complete
// assignments, each of which costs it all the states ever met. This solver
// touches only what the current decisions reach.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/base/budget.h"
#include "server/search/cdcl/proof.h"
#include "server/search/result.h"

namespace ringsynth::search {

// Why a theory has implied a literal: two numbers of its own. `about` is not 0.
struct Cause {
  uint32_t about = 0;
  uint32_t detail = 0;
};

class Theory {
 public:
  virtual ~Theory() = default;

  // These two return false after a conflict. The first is told of each atom
  // that has become true, and the second is called when there are no more.
  virtual bool OnTrue(Atom atom) = 0;
  virtual bool Check() = 0;

  // Appends the clause that has implied `lit`.
  virtual void Explain(Lit lit, Cause cause, std::vector<Lit>& clause) = 0;
  // That clause in the proof, or kUnproved if it restricts the algorithms.
  virtual LemmaId Cite(Cause cause) = 0;
  // An unassigned atom to make true, or nothing if the assignment will do.
  virtual std::optional<Atom> Decide() = 0;

  // How many it has met, for the budget.
  virtual int64_t states() const = 0;

  virtual void OnConflict(absl::Span<const Atom> involved) = 0;
  virtual void OnBacktrack() = 0;
};

struct RestartPolicy {
  int64_t conflicts_before_forgetting = 2000;
  // After a conflict, back to where the learnt clause first applies. Otherwise
  // by one decision, which is quicker where most of them are unrelated.
  bool jumps = true;
};

// The clauses must have a model, so that a refutation blames some assumption.
class Solver {
 public:
  Solver(Theory& theory, Proof& proof, Budget& budget,
         RestartPolicy policy = {});

  // Unknown once the budget's work passes `until`. Fails as its check does.
  absl::StatusOr<Result> Solve(absl::Span<const Atom> assumptions,
                               int64_t until);
  // After kUnsat: the unsat core, which is those assumptions that the
  // refutation used.
  const std::vector<Atom>& core() const { return core_; }
  // And the lemma that not all of them hold.
  LemmaId refutation() const { return refutation_; }

  void Reserve(Atom atoms);
  // For good. It has two literals or more, and all are unassigned.
  void Add(absl::Span<const Lit> clause, LemmaId lemma) {
    Attach(clause, 0, lemma);
  }

  bool Holds(Lit lit) const { return holds_[lit] != 0; }
  bool Open(Atom atom) const { return !Holds(Yes(atom)) && !Holds(No(atom)); }
  // Of an assigned atom: those assigned before it have less.
  uint32_t TimeOf(Atom atom) const { return assigned_[atom].time; }

  // For the theory. Both return false if there is a conflict.
  bool Imply(Lit lit, Cause cause);
  bool Reject(absl::Span<const Lit> false_clause, LemmaId lemma);

 private:
  // Where a clause begins in `arena_`: first these words, then its literals.
  using Clause = uint32_t;
  enum Word { kSize, kGlue, kUsedLately, kLemma, kHeader };

  enum class Mark : uint8_t { kNone, kSeen, kRedundant, kNeeded };

  struct Assigned {
    Cause cause;  // With `about` 0, `detail` is a clause, or 0 for a decision.
    int level = 0;
    uint32_t time = 0;
  };

  struct Watch {
    Clause clause;
    Lit blocker;
  };

  int level() const { return static_cast<int>(levels_.size()); }
  int LevelOf(Lit lit) const { return assigned_[AtomOf(lit)].level; }
  absl::Span<Lit> LitsOf(Clause clause) {
    return {&arena_[clause + kHeader], arena_[clause]};
  }

  Clause Attach(absl::Span<const Lit> lits, uint32_t glue, LemmaId lemma);
  void Assign(Lit lit, Cause cause);
  void NewLevel() { levels_.push_back(trail_.size()); }
  void Backtrack(int to);
  bool Assume(absl::Span<const Atom> assumptions);
  bool PropagateClauses();
  absl::StatusOr<bool> Propagate();
  void Forget();

  // In learning.cc.
  bool AppendReason(Atom atom, std::vector<Lit>& clause);
  void SetMark(Atom atom, Mark mark);
  void ClearMarks();
  bool IsRedundant(Atom atom, int depth);
  LemmaId LemmaOf(Atom atom);
  LemmaId Derive(absl::Span<const Lit> clause);
  void DeriveUnits();
  void Learn();
  void Blame();

  Theory& theory_;
  Proof& proof_;
  Budget& budget_;
  const RestartPolicy policy_;
  std::vector<uint8_t> holds_;
  std::vector<Assigned> assigned_;
  std::vector<Mark> marks_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<uint32_t> arena_ = {0};
  size_t charged_ = 0;  // The arena's peak.
  std::vector<Lit> trail_;
  std::vector<size_t> levels_;
  size_t clause_head_ = 0;
  size_t theory_head_ = 0;
  std::vector<Lit> conflict_;
  LemmaId conflict_lemma_ = kUnproved;
  LemmaId refutation_ = kUnproved;
  absl::flat_hash_map<Atom, LemmaId> units_;  // For the atoms of level 0.
  size_t unit_head_ = 0;
  std::vector<Lit> learnt_;
  std::vector<Lit> reasons_;
  std::vector<Atom> marked_;
  std::vector<Atom> core_;
  int64_t conflicts_ = 0;
  int64_t next_forgetting_ = 0;
  int64_t forgettings_ = 0;
};

}  // namespace ringsynth::search

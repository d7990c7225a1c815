#include "server/search/cdcl/solver.h"

#include <algorithm>

namespace ringsynth::search {
namespace {

constexpr int64_t kRestartUnit = 100;
constexpr uint32_t kGlueKeptForGood = 2;
constexpr int64_t kMoreConflictsEachTime = 300;
// For the arena as it doubles or is copied, and for the watches.
constexpr int64_t kBytesOfAWord = 16;
// One decision can open up a vast region, in which an early cycle is enough.
constexpr size_t kAtomsBeforeACheck = 64;

}  // namespace

Solver::Solver(Theory& theory, Proof& proof, Budget& budget,
               RestartPolicy policy)
    : theory_(theory),
      proof_(proof),
      budget_(budget),
      policy_(policy),
      next_forgetting_(policy_.conflicts_before_forgetting) {
  Reserve(kFalse + 1);
  holds_[Yes(kTrue)] = holds_[No(kFalse)] = 1;
}

void Solver::Reserve(Atom atoms) {
  if (atoms <= assigned_.size()) return;
  holds_.resize(Yes(atoms));
  watches_.resize(Yes(atoms));
  assigned_.resize(atoms);
  marks_.resize(atoms);
}

Solver::Clause Solver::Attach(absl::Span<const Lit> lits, uint32_t glue,
                              LemmaId lemma) {
  const Clause clause = arena_.size();
  arena_.insert(arena_.end(),
                {static_cast<uint32_t>(lits.size()), glue, 0, lemma});
  arena_.insert(arena_.end(), lits.begin(), lits.end());
  watches_[lits[0]].push_back({clause, lits[1]});
  watches_[lits[1]].push_back({clause, lits[0]});
  if (arena_.size() > charged_) {
    budget_.Hold(kBytesOfAWord * (arena_.size() - charged_));
    charged_ = arena_.size();
  }
  return clause;
}

void Solver::Assign(Lit lit, Cause cause) {
  holds_[lit] = 1;
  assigned_[AtomOf(lit)] = {cause, level(),
                            static_cast<uint32_t>(trail_.size())};
  trail_.push_back(lit);
}

bool Solver::Imply(Lit lit, Cause cause) {
  if (Holds(Not(lit))) {
    conflict_.clear();
    theory_.Explain(lit, cause, conflict_);
    conflict_lemma_ = theory_.Cite(cause);
    return false;
  }
  if (!Holds(lit)) Assign(lit, cause);
  return true;
}

bool Solver::Reject(absl::Span<const Lit> false_clause, LemmaId lemma) {
  conflict_lemma_ = lemma;
  conflict_.assign(false_clause.begin(), false_clause.end());
  return false;
}

void Solver::Backtrack(int to) {
  if (to >= level()) return;
  for (; trail_.size() > levels_[to]; trail_.pop_back())
    holds_[trail_.back()] = 0;
  levels_.resize(to);
  clause_head_ = theory_head_ = trail_.size();
  theory_.OnBacktrack();
}

// All on level 1.
bool Solver::Assume(absl::Span<const Atom> assumptions) {
  NewLevel();
  for (const Atom atom : assumptions) {
    if (Holds(No(atom))) {
      core_ = {atom};
      refutation_ = units_.at(atom);
      return false;
    }
    if (Open(atom)) Assign(Yes(atom), {});
  }
  return true;
}

bool Solver::PropagateClauses() {
  while (clause_head_ < trail_.size()) {
    const Lit lost = Not(trail_[clause_head_++]);
    std::vector<Watch>& watches = watches_[lost];
    budget_.Spend(1 + std::ssize(watches));
    auto kept = watches.begin();
    for (auto next = kept; next != watches.end();) {
      const Watch watch = *kept++ = *next++;
      if (Holds(watch.blocker)) continue;
      const absl::Span<Lit> lits = LitsOf(watch.clause);
      if (lits[0] == lost) std::swap(lits[0], lits[1]);
      kept[-1].blocker = lits[0];
      if (Holds(lits[0])) continue;
      Lit* const other = std::find_if(lits.begin() + 2, lits.end(),
                                      [&](Lit l) { return !Holds(Not(l)); });
      budget_.Spend(1 + (other - lits.begin()) / 4);
      if (other != lits.end()) {
        std::swap(lits[1], *other);
        watches_[lits[1]].push_back(*--kept);
      } else if (Holds(Not(lits[0]))) {
        watches.erase(kept, next);
        arena_[watch.clause + kUsedLately] = 1;
        return Reject(lits, arena_[watch.clause + kLemma]);
      } else {
        Assign(lits[0], {0, watch.clause});
      }
    }
    watches.erase(kept, watches.end());
  }
  return true;
}

absl::StatusOr<bool> Solver::Propagate() {
  size_t told = 0;
  size_t check_at = kAtomsBeforeACheck;
  while (PropagateClauses()) {
    if (theory_head_ == trail_.size()) return theory_.Check();
    const Lit lit = trail_[theory_head_++];
    if (lit == No(AtomOf(lit))) continue;
    if (!theory_.OnTrue(AtomOf(lit))) break;
    RETURN_IF_ERROR(budget_.Admit(theory_.states(), 0));
    if (++told < check_at) continue;
    check_at *= 2;
    if (!theory_.Check()) break;
  }
  return false;
}

// Drops half of the learnt clauses that were of no use lately. On level 0.
void Solver::Forget() {
  next_forgetting_ = conflicts_ + policy_.conflicts_before_forgetting +
                     kMoreConflictsEachTime * ++forgettings_;
  budget_.Spend(std::ssize(arena_));
  std::vector<Clause> clauses;
  std::vector<Clause> idle;
  for (Clause at = 1; at < arena_.size(); at += kHeader + arena_[at]) {
    watches_[LitsOf(at)[0]] = std::vector<Watch>();
    watches_[LitsOf(at)[1]] = std::vector<Watch>();
    const bool stays =
        arena_[at + kGlue] <= kGlueKeptForGood || arena_[at + kUsedLately] > 0;
    (stays ? clauses : idle).push_back(at);
  }
  std::ranges::stable_sort(idle, {}, [&](Clause clause) {
    return std::pair(arena_[clause + kGlue], arena_[clause]);
  });
  idle.resize(idle.size() / 2);
  clauses.insert(clauses.end(), idle.begin(), idle.end());
  const std::vector<uint32_t> old = std::exchange(arena_, {0});
  for (const Clause clause : clauses) {
    const auto lits =
        absl::MakeSpan(old).subspan(clause + kHeader, old[clause]);
    if (std::ranges::any_of(lits, [&](Lit l) { return Holds(l); })) continue;
    learnt_.assign(lits.begin(), lits.end());
    std::ranges::stable_partition(learnt_,
                                  [&](Lit l) { return Open(AtomOf(l)); });
    Attach(learnt_, old[clause + kGlue], old[clause + kLemma]);
  }
}

absl::StatusOr<Result> Solver::Solve(absl::Span<const Atom> assumptions,
                                     int64_t until) {
  Backtrack(0);
  // Luby's sequence, by Knuth's reluctant doubling.
  int64_t restarts = 1;
  int64_t stride = 1;
  int64_t restart_at = conflicts_ + kRestartUnit;
  while (true) {
    RETURN_IF_ERROR(budget_.Poll());
    ASSIGN_OR_RETURN(const bool consistent, Propagate());
    if (!consistent) {
      int top = 0;
      for (const Lit lit : conflict_) top = std::max(top, LevelOf(lit));
      RINGSYNTH_CHECK(top > 0);
      Backtrack(top);
      if (top == 1) {
        Blame();
        return Result::kUnsat;
      }
      Learn();
    } else if (level() == 0) {
      DeriveUnits();
      if (conflicts_ >= next_forgetting_) Forget();
      if (!Assume(assumptions)) return Result::kUnsat;
    } else if (budget_.work() > until) {
      return Result::kUnknown;
    } else if (conflicts_ >= restart_at) {
      const bool wraps = (restarts & -restarts) == stride;
      restarts += wraps;
      stride = wraps ? 1 : 2 * stride;
      restart_at = conflicts_ + kRestartUnit * stride;
      Backtrack(conflicts_ >= next_forgetting_ ? 0 : 1);
    } else if (const std::optional<Atom> decision = theory_.Decide()) {
      NewLevel();
      Assign(Yes(*decision), {});
    } else {
      return Result::kSat;
    }
  }
}

}  // namespace ringsynth::search

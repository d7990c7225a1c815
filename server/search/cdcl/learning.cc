// What the solver makes of a conflict.
#include <algorithm>

#include "server/search/cdcl/solver.h"

namespace ringsynth::search {

// False for a decision or an assumption.
bool Solver::AppendReason(Atom atom, std::vector<Lit>& clause) {
  const Cause cause = assigned_[atom].cause;
  const size_t before = clause.size();
  if (cause.about != 0) {
    theory_.Explain(Holds(Yes(atom)) ? Yes(atom) : No(atom), cause, clause);
  } else if (cause.detail != 0) {
    const absl::Span<Lit> lits = LitsOf(cause.detail);
    clause.insert(clause.end(), lits.begin(), lits.end());
  }
  budget_.Spend(1 + static_cast<int64_t>(clause.size() - before));
  return clause.size() > before;
}

void Solver::SetMark(Atom atom, Mark mark) {
  marks_[atom] = mark;
  marked_.push_back(atom);
}

void Solver::ClearMarks() {
  for (const Atom atom : marked_) marks_[atom] = Mark::kNone;
  marked_.clear();
}

// Whether the other literals of the learnt clause imply this one.
bool Solver::IsRedundant(Atom atom, int depth) {
  constexpr int kDeepest = 30;
  const size_t first = reasons_.size();
  bool redundant = depth < kDeepest && AppendReason(atom, reasons_);
  for (size_t i = first; redundant && i < reasons_.size(); ++i) {
    const Atom other = AtomOf(reasons_[i]);
    if (other == atom || assigned_[other].level == 0) continue;
    if (marks_[other] == Mark::kNone) {
      SetMark(other,
              IsRedundant(other, depth + 1) ? Mark::kRedundant : Mark::kNeeded);
    }
    redundant = marks_[other] != Mark::kNeeded;
  }
  reasons_.resize(first);
  return redundant;
}

LemmaId Solver::LemmaOf(Atom atom) {
  if (assigned_[atom].level == 0) return units_.at(atom);
  const Cause cause = assigned_[atom].cause;
  return cause.about != 0 ? theory_.Cite(cause) : arena_[cause.detail + kLemma];
}

// Records how a clause follows from the conflict, unless a restriction has a
// part in that.
LemmaId Solver::Derive(absl::Span<const Lit> clause) {
  for (const Lit lit : clause) SetMark(AtomOf(lit), Mark::kSeen);
  std::vector<std::pair<uint32_t, LemmaId>> steps = {
      {UINT32_MAX, conflict_lemma_}};
  reasons_ = conflict_;
  while (!reasons_.empty() && steps.back().second != kUnproved) {
    const Atom atom = AtomOf(reasons_.back());
    reasons_.pop_back();
    if (atom <= kFalse || marks_[atom] != Mark::kNone) continue;
    SetMark(atom, Mark::kSeen);
    RINGSYNTH_CHECK(assigned_[atom].level == 0 || AppendReason(atom, reasons_));
    steps.emplace_back(TimeOf(atom), LemmaOf(atom));
  }
  ClearMarks();
  if (steps.size() == 1 || steps.back().second == kUnproved)
    return steps.back().second;
  std::ranges::sort(steps);
  Lemma lemma{Lemma::Origin::kDerived, {clause.begin(), clause.end()}};
  lemma.premises.reserve(steps.size());
  for (const auto& [time, premise] : steps) lemma.premises.push_back(premise);
  return proof_.Add(std::move(lemma));
}

// On level 0, before the clauses that have forced them can be forgotten.
void Solver::DeriveUnits() {
  for (; unit_head_ < trail_.size(); ++unit_head_) {
    const Lit lit = trail_[unit_head_];
    conflict_.clear();
    if (!AppendReason(AtomOf(lit), conflict_)) continue;
    conflict_lemma_ = arena_[assigned_[AtomOf(lit)].cause.detail + kLemma];
    const LemmaId lemma = Derive({lit});
    units_[AtomOf(lit)] = lemma;
  }
}

// Resolves up to the first unique implication point, and jumps back.
void Solver::Learn() {
  ++conflicts_;
  learnt_ = {0};
  int unresolved = 0;
  reasons_ = conflict_;
  for (size_t at = trail_.size();;) {
    for (const Lit lit : reasons_) {
      if (marks_[AtomOf(lit)] != Mark::kNone || LevelOf(lit) == 0) continue;
      SetMark(AtomOf(lit), Mark::kSeen);
      if (LevelOf(lit) == level()) {
        ++unresolved;
      } else {
        learnt_.push_back(lit);
      }
    }
    do {
      --at;
    } while (marks_[AtomOf(trail_[at])] == Mark::kNone);
    learnt_[0] = Not(trail_[at]);
    if (--unresolved == 0) break;
    const Atom atom = AtomOf(trail_[at]);
    if (const Cause cause = assigned_[atom].cause; cause.about == 0)
      arena_[cause.detail + kUsedLately] = 1;
    reasons_.clear();
    AppendReason(atom, reasons_);
  }
  theory_.OnConflict(marked_);
  learnt_.erase(
      std::remove_if(learnt_.begin() + 1, learnt_.end(),
                     [&](Lit lit) { return IsRedundant(AtomOf(lit), 0); }),
      learnt_.end());
  ClearMarks();

  std::ranges::sort(learnt_, std::greater(),
                    [&](Lit lit) { return TimeOf(AtomOf(lit)); });
  uint32_t glue = 1;
  for (size_t i = 1; i < learnt_.size(); ++i)
    glue += LevelOf(learnt_[i]) != LevelOf(learnt_[i - 1]);
  const LemmaId lemma = Derive(learnt_);
  const bool unit = learnt_.size() == 1;
  const int applies = unit ? 0 : LevelOf(learnt_[1]);
  // What follows from the assumptions alone should outlast a restart.
  Backtrack(policy_.jumps || applies <= 1 ? applies : level() - 1);
  if (unit) units_[AtomOf(learnt_[0])] = lemma;
  Assign(learnt_[0], {0, unit ? 0 : Attach(learnt_, glue, lemma)});
}

// Traces a conflict on level 1 back to the assumptions.
void Solver::Blame() {
  core_.clear();
  learnt_.clear();
  for (reasons_ = conflict_; !reasons_.empty();) {
    const Atom atom = AtomOf(reasons_.back());
    reasons_.pop_back();
    if (marks_[atom] != Mark::kNone || assigned_[atom].level == 0) continue;
    SetMark(atom, Mark::kSeen);
    if (AppendReason(atom, reasons_)) continue;
    core_.push_back(atom);
    learnt_.push_back(No(atom));
  }
  ClearMarks();
  refutation_ = Derive(learnt_);
}

}  // namespace ringsynth::search

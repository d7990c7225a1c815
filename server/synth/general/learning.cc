// What the solver makes of a conflict.
#include <algorithm>

#include "server/synth/general/solver.h"

namespace ringsynth::synth::general {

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

// Resolves up to the first unique implication point, and jumps back.
void Solver::Learn() {
  ++conflicts_;
  learnt_ = {0};
  int unresolved = 0;
  for (size_t at = trail_.size();;) {
    for (const Lit lit : conflict_) {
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
      arena_[cause.detail + 2] = 1;
    conflict_.clear();
    AppendReason(atom, conflict_);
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
  const bool unit = learnt_.size() == 1;
  Backtrack(unit ? 0 : LevelOf(learnt_[1]));
  Assign(learnt_[0], {0, unit ? 0 : Attach(learnt_, glue)});
}

// Traces a conflict on level 1 back to the assumptions.
void Solver::Blame() {
  blamed_.clear();
  while (!conflict_.empty()) {
    const Atom atom = AtomOf(conflict_.back());
    conflict_.pop_back();
    if (marks_[atom] != Mark::kNone || assigned_[atom].level == 0) continue;
    SetMark(atom, Mark::kSeen);
    if (!AppendReason(atom, conflict_)) blamed_.push_back(atom);
  }
  ClearMarks();
}

}  // namespace ringsynth::synth::general

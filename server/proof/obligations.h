// What a proof for every n must show, as questions for an SMT solver.
#pragma once

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "common/model/problem.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

// An obligation fits in one message.
inline constexpr int64_t kMaxScriptBytes = 3 << 20;

struct Obligation {
  std::string name;
  absl::string_view claim;
  // SMT-LIB without its (check-sat). A model is a ring `n` and gaps `g0`, ...
  // that break the claim.
  std::string negation;

  // Fails beyond kMaxScriptBytes.
  absl::Status CheckSize() const;
  // The whole script, on which a solver says unsat if the claim is true.
  std::string Script() const { return negation + "(check-sat)\n"; }
  // The same in valid SMT-LIB. QF_LIA, which tells Z3 how to search, has no
  // mod.
  std::string ExportedScript() const;
};

// The rules gather if all of `basic` are true, and `optimal` or `rank` is.
struct Obligations {
  static Obligations Of(const rules::RuleSet& set, Scheduler scheduler);

  std::vector<Obligation> basic;
  Obligation optimal;
  Obligation rank;
};

// Satisfiable unless the file claims no start but the gathered one.
std::string SomeStart(const rules::RuleSet::Header& header, bool in_paper);

// Follows RuleTheory. Defines `moved` and GapsNext, for any step that the rules
// and the scheduler allow. Under ASYNC that is a pending move of robot 0, and
// this also defines `pending_stay_safe`.
std::string ScheduledStep(int robots, Scheduler scheduler);

}  // namespace ringsynth::proof

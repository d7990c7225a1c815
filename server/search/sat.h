// CaDiCaL, held to a budget.
#pragma once

#include <memory>

#include "absl/types/span.h"
#include "common/base/budget.h"
#include "server/search/result.h"

namespace ringsynth::search {

// A variable from 1 up, or its negation.
using Literal = int;

class Sat {
 public:
  explicit Sat(Budget& budget);
  ~Sat();

  Literal NewVariable();
  void Add(absl::Span<const Literal> clause);
  // Wherever the solver has the choice, it tries this literal first.
  void Prefer(Literal literal);

  // Unknown once the budget's work passes `until` or its check fails, and now
  // and then in a long search. Asking again goes on from there.
  Result Solve(absl::Span<const Literal> assumptions, int64_t until);

  // After kSat.
  bool Holds(Literal variable) const;
  // After kUnsat: whether this assumption is in the unsat core.
  bool InCore(Literal assumption) const;

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace ringsynth::search

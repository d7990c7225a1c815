// CaDiCaL, held to an budget.
#pragma once

#include <memory>

#include "absl/types/span.h"
#include "common/base/budget.h"

namespace ringsynth::synth {

// A variable from 1 up, or its negation.
using Literal = int;

class Sat {
 public:
  enum class Result { kSatisfiable, kUnsatisfiable, kOpen };

  explicit Sat(Budget& budget);
  ~Sat();

  Literal NewVariable();
  void Add(absl::Span<const Literal> clause);
  // Wherever the solver has the choice, it tries this literal first.
  void Prefer(Literal literal);

  // Open once the budget's work passes `until` or its check fails, and now and
  // then in a long search. Asking again goes on from there.
  Result Solve(absl::Span<const Literal> assumptions, int64_t until);

  // After kSatisfiable.
  bool Holds(Literal variable) const;
  // After kUnsatisfiable: whether the refutation used this assumption.
  bool Blames(Literal assumption) const;

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace ringsynth::synth

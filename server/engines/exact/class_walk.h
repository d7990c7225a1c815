// Visits every class of a ring once, in order of name, storing none.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "common/model/config_class.h"

namespace ringsynth {

// Classes in a row whose names differ only in their last two gaps.
struct ClassRun {
  // The rep() of one of them, counting from 0.
  Configuration Rep(Ring ring, int index) const;

  // The name of the first. Each next one has the last robot one node further.
  absl::Span<const int> gaps;
  int count;
  // If not, the run is a single class with a symmetry.
  bool rigid;
  // This many leading gaps are as in the previous run.
  int unchanged;
};

// The classes come in shares of bounded size, the same on every walk. `claim`
// is asked before each, so that threads can divide them. `visit` returns false
// to end the walk; then so does this.
bool WalkClasses(Ring ring, absl::FunctionRef<bool()> claim,
                 absl::FunctionRef<bool(const ClassRun&)> visit);

// The plain way: all classes, one at a time.
bool ForEachClass(Ring ring, absl::FunctionRef<bool(const ConfigClass&)> visit);

}  // namespace ringsynth

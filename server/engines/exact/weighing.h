// One look at the decisions of an open class, given what is known so far of
// the others. It stores no outcome.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/functional/function_ref.h"
#include "server/engines/exact/expansion.h"

namespace ringsynth {

// Proved bounds on a cost. Either may be kLostCost.
struct CostRange {
  int64_t least = 0;
  int64_t most = kLostCost;
};

struct Weighing {
  // No decision costs less.
  int64_t least;
  // The best decision, were every open class to cost its `most`. Among equals
  // the first with only tight outcomes wins, or else the first.
  Pick pick;
  // No further knowledge can change the pick.
  bool settled;
};

// What is known of an open class, or nothing to give up the weighing. It is
// asked only about a class whose OpenBound is below `wanted.most`.
using RangeOf = absl::FunctionRef<std::optional<CostRange>(const ConfigClass&)>;

// `wanted.least` is a lower bound for the class, and decisions that cost more
// than `wanted.most` are passed over. Takes one unit of `work_left` for each
// tower of each decision and outcome. Empty if that ran out or was given up.
std::optional<Weighing> Weigh(const Problem& problem, const ConfigClass& of,
                              CostRange wanted, RangeOf range_of,
                              int64_t& work_left);

}  // namespace ringsynth

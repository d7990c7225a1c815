// Classes whose cost is proved to equal the objective's lower bound. They need
// no search and no table. Every rigid class is one: see docs/theory/exact.md.
#pragma once

#include <optional>

#include "server/solution/class_table.h"

namespace ringsynth {

// No strategy gathers for less.
int64_t LowerBound(Objective objective, const Configuration& configuration);

// What is known of a class without a search.
enum class Tightness {
  kLost,   // By its symmetry.
  kTight,  // It costs its lower bound, and its choice leads to tight classes.
  kOpen,   // Neither is proved. Such a class has exactly one axis.
};

Tightness TightnessOf(const Problem& problem, const ConfigClass& of);

// The choice in a class that is lost or tight; empty in an open one.
std::optional<absl::StatusOr<Choice>> ProvedChoice(const Problem& problem,
                                                   const ConfigClass& of);

}  // namespace ringsynth

// The variables of the search, and their literals.
#pragma once

#include <cstdint>

namespace ringsynth::search {

using Atom = uint32_t;

inline constexpr Atom kTrue = 0;
inline constexpr Atom kFalse = 1;

// One of the edges that leave an atom.
struct EdgeId {
  Atom from;
  uint32_t index;
};

// Twice an atom, and one more for its negation.
using Lit = uint32_t;

constexpr Lit Yes(Atom atom) { return 2 * atom; }
constexpr Lit No(Atom atom) { return 2 * atom + 1; }
constexpr Lit Not(Lit lit) { return lit ^ 1; }
constexpr Atom AtomOf(Lit lit) { return lit / 2; }

}  // namespace ringsynth::search

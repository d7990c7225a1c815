// The comparisons that learned guards are made of.
#pragma once

#include <compare>
#include <vector>

#include "server/rules/syntax.h"

namespace ringsynth::learn {

// Says something of a weighted sum of gaps plus a constant.
struct Atom {
  enum class Test { kZero, kAtMostZero, kNotZero, kEven };

  bool Holds(absl::Span<const int> gaps) const;
  // How much there is to read.
  int Length() const;

  friend auto operator<=>(const Atom&, const Atom&) = default;

  Test test;
  std::vector<int> weights;
  int constant;
};

// A conjunction.
using Guard = std::vector<Atom>;

// The learner reaches for the next one only where this one cannot tell two
// views apart, since more atoms also allow more coincidences.
enum class Vocabulary {
  // Two gaps, a gap and -1, or the costs of cutting the ring at two gaps.
  kPlain,
  // Also the parity of a gap.
  kParity,
  // Also those comparisons one step away from a tie, and other sums of gaps.
  kRich,
};

// The atoms on `length` gaps, shortest first. With fewer gaps than robots, that
// is a view from a tower.
std::vector<Atom> Atoms(Vocabulary vocabulary, int robots, int length);

// The atoms whose truth makes a region, the easiest to read first: each gap up
// to `depth`, parities, the order of any two gaps, and which of two cuts is
// cheaper. If two gaps decide that, their difference counts up to `depth`; if
// more do, it counts only beyond depth 1.
std::vector<Atom> RegionAtoms(int robots, int length, int depth);

// The guard as people would write it, with equalities moved into the pattern.
rules::Rule Spell(Guard guard, int length);

}  // namespace ringsynth::learn

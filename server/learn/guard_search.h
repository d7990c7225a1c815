// Finds a short guard that takes many wanted examples and no forbidden one.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "server/learn/atom.h"
#include "server/learn/bits.h"

namespace ringsynth::learn {

// Gap tuples of one length.
struct Examples {
  enum class Kind { kWanted, kHarmless, kForbidden };

  std::vector<std::vector<int>> tuples;
  std::vector<Kind> kinds;
};

// What taking some examples together comes to.
struct Yield {
  int gain = 0;  // At most the wanted ones among them.
  int clashes = 0;
};

struct FoundGuard {
  // More gain, then less to read.
  bool Beats(const std::optional<FoundGuard>& other) const;

  Guard guard;
  int gain;
};

// A guard without a forbidden example or a clash, and with some gain. This is a
// beam search from a few wanted examples, so it may miss the best, or all.
std::optional<FoundGuard> FindGuard(const Examples& examples,
                                    const std::vector<Atom>& atoms,
                                    absl::FunctionRef<Yield(const Bits&)> weigh,
                                    const StopCheck& stop);

}  // namespace ringsynth::learn

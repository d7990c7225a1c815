// Finds a short guard that takes many wanted examples and no forbidden one.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/base/budget.h"
#include "server/learn/atom.h"

namespace ringsynth::learn {

// A set of examples, by index.
class Bits {
 public:
  explicit Bits(size_t size) : words_((size + 63) / 64) {}

  void Add(size_t index) { words_[index / 64] |= uint64_t{1} << index % 64; }
  bool Has(size_t index) const { return words_[index / 64] >> index % 64 & 1; }
  Bits operator&(const Bits& other) const;
  int CountShared(const Bits& other) const;

  // In ascending order.
  template <typename Visitor>
  void ForEach(Visitor visit) const {
    for (size_t i = 0; i < words_.size(); ++i) {
      for (uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(64 * i + std::countr_zero(word));
      }
    }
  }

  friend bool operator==(const Bits&, const Bits&) = default;

 private:
  std::vector<uint64_t> words_;
};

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

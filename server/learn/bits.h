#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace ringsynth::learn {

// A set of indices below a size. Two sets that meet in a call have one size.
class Bits {
 public:
  explicit Bits(size_t size = 0) { Grow(size); }

  void Grow(size_t size) { words_.resize((size + 63) / 64); }
  void Add(size_t index) { words_[index / 64] |= uint64_t{1} << index % 64; }
  void Remove(size_t index) {
    words_[index / 64] &= ~(uint64_t{1} << index % 64);
  }
  bool Has(size_t index) const { return words_[index / 64] >> index % 64 & 1; }

  Bits& operator&=(const Bits& other) {
    for (size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
    return *this;
  }
  Bits& operator|=(const Bits& other) {
    for (size_t i = 0; i < words_.size(); ++i) words_[i] |= other.words_[i];
    return *this;
  }
  Bits operator&(const Bits& other) const {
    Bits shared = *this;
    shared &= other;
    return shared;
  }

  int Count() const { return CountShared(*this); }
  int CountShared(const Bits& other) const {
    int count = 0;
    for (size_t i = 0; i < words_.size(); ++i) {
      if (const uint64_t shared = words_[i] & other.words_[i]) {
        count += std::popcount(shared);
      }
    }
    return count;
  }
  bool Within(const Bits& other) const {
    for (size_t i = 0; i < words_.size(); ++i) {
      if ((words_[i] & ~other.words_[i]) != 0) return false;
    }
    return true;
  }

  // In ascending order.
  template <typename Visitor>
  void ForEach(Visitor visit) const {
    for (size_t i = 0; i < words_.size(); ++i) {
      for (uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(64 * i + std::countr_zero(word));
      }
    }
  }

  friend auto operator<=>(const Bits&, const Bits&) = default;

 private:
  std::vector<uint64_t> words_;
};

}  // namespace ringsynth::learn

#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"

namespace ringsynth {

// Numbers tuples of one length 0, 1, 2, ... and keeps them bit-packed.
class TupleIndex {
 public:
  using Id = uint32_t;
  using Tuple = absl::InlinedVector<uint64_t, 16>;

  // Callers must stop before this many.
  static constexpr int64_t kMaxSize = 4'000'000'000;

  // No item is above `largest`, which is less than 2^63.
  TupleIndex(int length, uint64_t largest);

  // A new tuple gets the id size().
  Id Insert(absl::Span<const uint64_t> tuple);
  std::optional<Id> Find(absl::Span<const uint64_t> tuple) const;
  Tuple At(Id id) const;

  int64_t size() const { return static_cast<int64_t>(ids_.size()); }
  // An upper bound that also covers the hash table's next growth.
  int64_t bytes() const;

 private:
  using Packed = absl::InlinedVector<uint64_t, 4>;

  // A deque, so that growing never holds two copies.
  struct Store {
    size_t stride;
    std::deque<uint64_t> words;
  };

  // Lets the set hold bare ids, yet be searched by content.
  struct ByContent {
    using is_transparent = void;

    size_t operator()(Id id) const;
    size_t operator()(const Packed& packed) const;
    bool operator()(Id a, Id b) const { return a == b; }
    bool operator()(Id id, const Packed& packed) const;

    const Store* store;
  };

  Packed Pack(absl::Span<const uint64_t> tuple) const;

  int length_;
  int item_bits_;
  int items_in_word_;
  std::unique_ptr<Store> store_;  // Stays in place when this is moved.
  absl::flat_hash_set<Id, ByContent, ByContent> ids_;
};

}  // namespace ringsynth

#include "common/base/tuple_index.h"

#include <bit>
#include <utility>

#include "absl/hash/hash.h"

namespace ringsynth {
namespace {

size_t HashOn(size_t hash, uint64_t word) {
  return absl::Hash<std::pair<size_t, uint64_t>>()({hash, word});
}

}  // namespace

size_t TupleIndex::ByContent::operator()(Id id) const {
  size_t hash = 0;
  for (size_t i = 0; i < store->stride; ++i) {
    hash = HashOn(hash, store->words[id * store->stride + i]);
  }
  return hash;
}

size_t TupleIndex::ByContent::operator()(const Packed& packed) const {
  size_t hash = 0;
  for (const uint64_t word : packed) hash = HashOn(hash, word);
  return hash;
}

bool TupleIndex::ByContent::operator()(Id id, const Packed& packed) const {
  for (size_t i = 0; i < store->stride; ++i) {
    if (store->words[id * store->stride + i] != packed[i]) return false;
  }
  return true;
}

TupleIndex::TupleIndex(int length, uint64_t largest)
    : length_(length),
      item_bits_(static_cast<int>(std::bit_width(largest | 1))),
      items_in_word_(64 / item_bits_),
      store_(std::make_unique<Store>()),
      ids_(0, ByContent{store_.get()}, ByContent{store_.get()}) {
  store_->stride = (length + items_in_word_ - 1) / items_in_word_;
}

TupleIndex::Packed TupleIndex::Pack(absl::Span<const uint64_t> tuple) const {
  Packed packed(store_->stride);
  int next = 0;
  for (uint64_t& word : packed) {
    for (int i = 0; i < items_in_word_ && next < length_; ++i) {
      word |= tuple[next++] << (i * item_bits_);
    }
  }
  return packed;
}

TupleIndex::Id TupleIndex::Insert(absl::Span<const uint64_t> tuple) {
  const Packed packed = Pack(tuple);
  const auto fresh = static_cast<Id>(size());
  return *ids_.lazy_emplace(packed, [&](const auto& construct) {
    for (const uint64_t word : packed) store_->words.push_back(word);
    construct(fresh);
  });
}

std::optional<TupleIndex::Id> TupleIndex::Find(
    absl::Span<const uint64_t> tuple) const {
  const auto found = ids_.find(Pack(tuple));
  if (found == ids_.end()) return std::nullopt;
  return *found;
}

TupleIndex::Tuple TupleIndex::At(Id id) const {
  const uint64_t mask = (uint64_t{1} << item_bits_) - 1;
  Tuple tuple(length_);
  for (int i = 0; i < length_; ++i) {
    const uint64_t word =
        store_->words[id * store_->stride + i / items_in_word_];
    tuple[i] = word >> (i % items_in_word_ * item_bits_) & mask;
  }
  return tuple;
}

int64_t TupleIndex::bytes() const {
  // A slot has a control byte. Growth holds the old slots and twice as many
  // new ones; a deque spends under a byte a word on its blocks.
  return static_cast<int64_t>(3 * ids_.capacity() * (sizeof(Id) + 1) +
                              store_->words.size() * (sizeof(uint64_t) + 1));
}

}  // namespace ringsynth

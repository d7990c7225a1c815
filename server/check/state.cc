#include "server/check/state.h"

#include <algorithm>
#include <array>

#include "common/ring/algorithm.h"

namespace ringsynth::check {
namespace {

constexpr int kTagBits = 3;
constexpr uint64_t kTagMask = (1 << kTagBits) - 1;

// The robots in order round the ring, one way. Written out twice, so that
// every rotation is a plain range.
class Reading {
 public:
  Reading(Ring ring, const State& state, bool mirrored)
      : length_(static_cast<int>(state.size())) {
    for (int i = 0; i < length_; ++i) {
      const Robot& robot = state[i];
      const uint64_t node = mirrored ? ring.nodes - 1 - robot.node : robot.node;
      const uint64_t tag = 1 + (mirrored ? -robot.pending : robot.pending) +
                           (robot.marked ? 4 : 0);
      places_[i] = (node << kTagBits | tag) << 8 | i;
    }
    std::sort(places_.begin(), places_.begin() + length_);
    for (int i = 0; i < length_; ++i) {
      const uint64_t next =
          i + 1 < length_ ? NodeAt(i + 1) : NodeAt(0) + ring.nodes;
      letters_[i] = letters_[length_ + i] =
          (next - NodeAt(i)) << kTagBits | (places_[i] >> 8 & kTagMask);
    }
    for (int i = 1; i < length_; ++i) {
      if (std::ranges::lexicographical_compare(From(i), word())) start_ = i;
    }
  }

  // Its smallest rotation.
  absl::Span<const uint64_t> word() const { return From(start_); }

  uint8_t RobotOf(int letter) const {
    const int place = start_ + letter;
    return places_[place < length_ ? place : place - length_] & 0xFF;
  }

 private:
  uint64_t NodeAt(int place) const { return places_[place] >> (8 + kTagBits); }

  absl::Span<const uint64_t> From(int start) const {
    return {&letters_[start], static_cast<size_t>(length_)};
  }

  int length_;
  int start_ = 0;
  std::array<uint64_t, kMaxAlgorithmRobots> places_;  // Node, tag, robot.
  std::array<uint64_t, size_t{2} * kMaxAlgorithmRobots> letters_;
};

}  // namespace

State StartingIn(const Configuration& configuration) {
  State state;
  for (const int node : configuration.Positions()) state.push_back({node});
  return state;
}

Orbit Orbit::Of(Ring ring, const State& state) {
  const Reading forward(ring, state, false);
  const Reading backward(ring, state, true);
  Orbit orbit;
  orbit.mirrored = backward.word() < forward.word();
  const Reading& smaller = orbit.mirrored ? backward : forward;
  orbit.word.assign(smaller.word().begin(), smaller.word().end());
  orbit.robots.resize(state.size());
  for (int i = 0; i < state.size(); ++i) orbit.robots[i] = smaller.RobotOf(i);
  return orbit;
}

TupleIndex Orbit::NewIndex(Ring ring) {
  return {ring.robots,
          static_cast<uint64_t>(ring.nodes) << kTagBits | kTagMask};
}

State Orbit::Spell(Ring ring, absl::Span<const uint64_t> word) {
  State state;
  int node = 0;
  for (const uint64_t letter : word) {
    state.push_back(
        {node, static_cast<int8_t>((letter & 3) - 1), (letter & 4) != 0});
    node = ring.Wrap(node + static_cast<int>(letter >> kTagBits));
  }
  return state;
}

}  // namespace ringsynth::check

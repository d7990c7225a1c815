#include "server/check/orbit.h"

#include <algorithm>
#include <array>
#include <bit>

#include "common/model/algorithm.h"

namespace ringsynth::check {
namespace {

// A tag's lowest bits are a robot's pending move plus 1, and its mark. The
// value that no move has stands for an end of an arc.
constexpr int kBaseBits = 3;
constexpr uint64_t kMark = 4;
constexpr uint64_t kArcBegins = 3;
constexpr uint64_t kArcEnds = kArcBegins | kMark;

// On other graphs the pending move has these bits of its own.
constexpr int kDirectionBits = 7;
static_assert(kFirstPortDirection + kMaxDegree <= 1 << kDirectionBits);

constexpr size_t kMostLetters = size_t{3} * kMaxAlgorithmRobots;
constexpr uint8_t kNoRobot = 0xFF;

int MostArcs(Ring ring, Task task) {
  switch (task) {
    case Task::kGather:
      return 0;
    case Task::kExplore:
      return std::min(ring.robots, ring.nodes / 2);
    case Task::kPerpetual:
    case Task::kExclusivePerpetual:
      break;
  }
  return 1;
}

int BitsFor(int largest) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(largest)));
}

}  // namespace

// The letters in order round the ring, one way. Written out twice, so that
// every rotation is a plain range.
class Orbits::Reading {
 public:
  Reading(const Orbits& orbits, const State& state, bool mirrored) {
    const int nodes = orbits.ring_.nodes;
    const int bits = orbits.tag_bits_;
    const auto put = [&](int node, uint64_t tag, uint8_t robot) {
      const uint64_t at = mirrored ? nodes - 1 - node : node;
      places_[length_++] = (at << bits | tag) << 8 | robot;
    };
    for (const Robot& robot : state.robots) {
      put(robot.node,
          orbits.TagOf(robot, 1 + (mirrored ? -robot.pending : robot.pending)),
          length_);
    }
    for (const auto [first, last] : state.unvisited) {
      put(first, mirrored ? kArcEnds : kArcBegins, kNoRobot);
      put(last, mirrored ? kArcBegins : kArcEnds, kNoRobot);
    }
    std::sort(places_.begin(), places_.begin() + length_);
    const auto node_at = [&](int place) {
      return places_[place] >> (8 + bits);
    };
    for (int i = 0; i < length_; ++i) {
      const uint64_t next =
          i + 1 < length_ ? node_at(i + 1) : node_at(0) + nodes;
      letters_[i] = letters_[length_ + i] =
          1 + ((next - 2 * node_at(i)) << bits) + (places_[i] >> 8);
    }
    for (int i = 1; i < length_; ++i) {
      if (std::ranges::lexicographical_compare(From(i), word())) start_ = i;
    }
  }

  // Its smallest rotation.
  absl::Span<const uint64_t> word() const { return From(start_); }

  void WriteTo(Orbit& orbit) const {
    orbit.word.assign(word().begin(), word().end());
    for (int i = 0, place = start_; i < length_; ++i, ++place) {
      const uint8_t robot = places_[place < length_ ? place : place - length_];
      if (robot != kNoRobot) orbit.robots.push_back(robot);
    }
  }

 private:
  absl::Span<const uint64_t> From(int start) const {
    return {&letters_[start], static_cast<size_t>(length_)};
  }

  int length_ = 0;
  int start_ = 0;
  std::array<uint64_t, kMostLetters> places_;  // Node, tag, robot.
  std::array<uint64_t, 2 * kMostLetters> letters_;
};

Orbits::Orbits(Ring ring, const Model& model)
    : ring_(ring),
      graph_(model.graph),
      task_(model.task),
      chirality_(model.sensor.chirality),
      light_bits_(BitsFor(model.colours - 1)),
      flag_bits_(model.forbids_collisions() ? 3 : model.crashes > 0),
      tag_bits_(kBaseBits + 2 * light_bits_ + flag_bits_ +
                (model.scheduler == Scheduler::kRoundRobin
                     ? BitsFor(ring.robots)
                     : 0)),
      letter_bits_(BitsFor(ring.nodes) + kDirectionBits + tag_bits_),
      letters_(ring.robots + (graph_.is_ring() ? 2 * MostArcs(ring, task_)
                              : task_ == Task::kExplore
                                  ? ring.nodes / letter_bits_ + 1
                                  : IsPerpetual(task_))) {}

uint64_t Orbits::TagOf(const Robot& robot, uint64_t base) const {
  base += robot.marked ? kMark : 0;
  if (tag_bits_ == kBaseBits) return base;
  uint64_t tag = robot.turn;
  tag = tag << flag_bits_ | robot.watched << 2 | robot.swapped << 1 |
        robot.crashed;
  tag = tag << light_bits_ | robot.next_light;
  tag = tag << light_bits_ | robot.light;
  return tag << kBaseBits | base;
}

Robot Orbits::RobotIn(uint64_t tag, int node) const {
  const auto take = [&](int bits) {
    const auto value = static_cast<uint8_t>(tag & ((1 << bits) - 1));
    tag >>= bits;
    return value;
  };
  Robot robot{node, static_cast<int8_t>(take(2) - 1)};
  robot.marked = take(1) != 0;
  robot.light = take(light_bits_);
  robot.next_light = take(light_bits_);
  const uint8_t flags = take(flag_bits_);
  robot.crashed = (flags & 1) != 0;
  robot.swapped = (flags & 2) != 0;
  robot.watched = (flags & 4) != 0;
  robot.turn = tag;
  return robot;
}

// To explore, a bit for each node. Else the one node plus 1, or 0.
void Orbits::AppendUnvisited(const State& state, Graph::Frame frame,
                             TupleIndex::Tuple& word) const {
  word.resize(letters_);
  for (const auto [first, last] : state.unvisited) {
    for (int node = first; node <= last; ++node) {
      const int image = graph_.Map(frame, node);
      if (task_ == Task::kExplore) {
        word[ring_.robots + image / letter_bits_] |= uint64_t{1}
                                                     << image % letter_bits_;
      } else {
        word.back() = image + 1;
      }
    }
  }
}

// The least word begins with a robot on the least node that it can be taken to.
Orbit Orbits::OnGraph(const State& state) const {
  const int robots = ring_.robots;
  Orbit orbit;
  TupleIndex::Tuple places(robots);  // Letter, robot.
  TupleIndex::Tuple word;
  for (const Robot& anchor : state.robots) {
    for (const Graph::Frame frame : graph_.FramesAt(anchor.node, chirality_)) {
      for (int i = 0; i < robots; ++i) {
        const Robot& robot = state.robots[i];
        const uint64_t node = graph_.Map(frame, robot.node);
        const int direction =
            robot.pending == 0
                ? 0
                : kFirstPortDirection +
                      graph_.MapPort(frame, robot.node,
                                     robot.pending - kFirstPortDirection);
        places[i] = ((node << kDirectionBits | direction) << tag_bits_ |
                     TagOf(robot, 1))
                        << 8 |
                    i;
      }
      std::ranges::sort(places);
      word.resize(robots);
      for (int i = 0; i < robots; ++i) word[i] = places[i] >> 8;
      if (!orbit.word.empty() && absl::MakeConstSpan(orbit.word).first(robots) <
                                     absl::MakeConstSpan(word)) {
        continue;
      }
      AppendUnvisited(state, frame, word);
      if (!orbit.word.empty() && orbit.word <= word) continue;
      orbit.word = word;
      orbit.robots.assign(places.begin(), places.end());
      orbit.frame = frame;
    }
  }
  return orbit;
}

State Orbits::SpellOnGraph(absl::Span<const uint64_t> word) const {
  State state;
  for (const uint64_t letter : word.first(ring_.robots)) {
    const uint64_t place = letter >> tag_bits_;
    state.robots.push_back(RobotIn(letter - (place << tag_bits_),
                                   static_cast<int>(place >> kDirectionBits)));
    state.robots.back().pending =
        static_cast<int8_t>(place % (1 << kDirectionBits));
  }
  if (IsPerpetual(task_) && word.back() > 0) {
    const int node = static_cast<int>(word.back()) - 1;
    state.unvisited = {{node, node}};
  }
  for (int node = 0; task_ == Task::kExplore && node < ring_.nodes; ++node) {
    if ((word[ring_.robots + node / letter_bits_] >> node % letter_bits_ & 1) ==
        0)
      continue;
    if (state.unvisited.empty() || state.unvisited.back().last != node - 1)
      state.unvisited.push_back({node, node});
    state.unvisited.back().last = node;
  }
  return state;
}

Orbit Orbits::Of(const State& state) const {
  if (!graph_.is_ring()) return OnGraph(state);
  Orbit orbit;
  const Reading forward(*this, state, false);
  if (chirality_) {
    forward.WriteTo(orbit);
  } else {
    const Reading backward(*this, state, true);
    orbit.mirrored = backward.word() < forward.word();
    (orbit.mirrored ? backward : forward).WriteTo(orbit);
  }
  if (orbit.word.size() < letters_) orbit.word.resize(letters_);
  return orbit;
}

State Orbits::Spell(absl::Span<const uint64_t> word) const {
  if (!graph_.is_ring()) return SpellOnGraph(word);
  State state;
  std::optional<int> early_end;  // Of the arc that begins last.
  int node = 0;
  for (uint64_t letter : word) {
    if (letter-- == 0) break;
    const uint64_t tag = letter & ((uint64_t{1} << tag_bits_) - 1);
    if (tag == kArcBegins) {
      state.unvisited.push_back({node, early_end.value_or(node)});
    } else if (tag != kArcEnds) {
      state.robots.push_back(RobotIn(tag, node));
    } else if (state.unvisited.empty()) {
      early_end = node;
    } else {
      state.unvisited.back().last = node;
    }
    node = ring_.Wrap(node + static_cast<int>(letter >> tag_bits_));
  }
  return state;
}

TupleIndex Orbits::NewIndex() const {
  if (!graph_.is_ring()) return {letters_, (uint64_t{1} << letter_bits_) - 1};
  return {letters_, (static_cast<uint64_t>(ring_.nodes) + 1) << tag_bits_};
}

}  // namespace ringsynth::check

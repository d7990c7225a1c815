#include "common/model/config_class.h"

#include <algorithm>
#include <compare>

namespace ringsynth {
namespace {

// A tower and the gap after it as one number. Numbers order as the gap tuples
// do, where a taller tower reads smaller because it starts with more -1s.
int64_t TowerCode(int robots, int edges_after) {
  return int64_t{kMaxRobots - robots} << 32 | edges_after;
}

struct Rotation {
  int start;
  bool periodic;
};

// The smallest rotation of a word that is written out twice, in linear time.
Rotation SmallestRotation(const int64_t* twice, int length) {
  int best = 0;
  int rival = 1;
  int agreed = 0;
  while (rival < length && agreed < length) {
    const int64_t ours = twice[best + agreed];
    const int64_t theirs = twice[rival + agreed];
    if (ours == theirs) {
      ++agreed;
      continue;
    }
    // No start inside the loser's agreed stretch can be the smallest.
    if (ours < theirs) {
      rival += agreed + 1;
    } else {
      const int survivor = rival;
      rival = std::max(rival + 1, best + agreed + 1);
      best = survivor;
    }
    agreed = 0;
  }
  return {best, rival < length};
}

}  // namespace

Configuration Frame::Read(const Configuration& configuration) const {
  const Towers& from = configuration.towers();
  const int origin = from[first_tower].node;
  Towers towers(from.size());
  int source = first_tower;
  for (Tower& tower : towers) {
    const int offset = from[source].node - origin;
    tower = {configuration.ring().Wrap(mirrored ? -offset : offset),
             from[source].robots};
    source =
        mirrored ? configuration.Previous(source) : configuration.Next(source);
  }
  return {configuration.ring(), std::move(towers)};
}

Decision Frame::Restore(const Decision& decision) const {
  const int count = static_cast<int>(decision.size());
  Decision restored(count);
  int tower = first_tower;
  for (const Move move : decision) {
    restored[tower] = mirrored ? Mirrored(move) : move;
    tower += mirrored ? count - 1 : 1;
    if (tower >= count) tower -= count;
  }
  return restored;
}

ConfigClass ConfigClass::Of(const Configuration& configuration, Frame* frame) {
  const int count = configuration.tower_count();
  absl::InlinedVector<int64_t, 48> letters(size_t{4} * count);
  int64_t* const forward = letters.data();
  int64_t* const backward = forward + letters.size() / 2;
  for (int i = 0; i < count; ++i) {
    const int robots = configuration.towers()[i].robots;
    forward[i] = forward[count + i] =
        TowerCode(robots, configuration.EdgesAfter(i));
    backward[count - 1 - i] = backward[2 * count - 1 - i] =
        TowerCode(robots, configuration.EdgesAfter(configuration.Previous(i)));
  }
  const Rotation ahead = SmallestRotation(forward, count);
  const Rotation behind = SmallestRotation(backward, count);
  const int behind_tower = count - 1 - behind.start;
  const std::strong_ordering order = std::lexicographical_compare_three_way(
      forward + ahead.start, forward + ahead.start + count,
      backward + behind.start, backward + behind.start + count);

  const Frame smallest =
      order > 0 ? Frame{behind_tower, true} : Frame{ahead.start, false};
  if (frame != nullptr) *frame = smallest;
  ConfigClass result(smallest.Read(configuration));
  if (ahead.periodic) {
    result.symmetry_ = Symmetry::kPeriodic;
  } else if (order == 0) {
    const int twin = (behind_tower - ahead.start + count) % count;
    result.twin_of_first_ = twin;
    // The axis passes halfway between node 0 and its twin.
    const bool through_node = result.rep_.towers()[twin].node % 2 == 0;
    result.symmetry_ = configuration.ring().nodes % 2 == 1 ? Symmetry::kNodeEdge
                       : through_node ? Symmetry::kNodeNode
                                      : Symmetry::kEdgeEdge;
  }
  return result;
}

}  // namespace ringsynth

#pragma once

#include <optional>
#include <utility>

#include "common/model/configuration.h"
#include "common/model/move.h"

namespace ringsynth {

// Periodic means that a proper rotation fixes it. The rest go by their axis.
enum class Symmetry { kRigid, kNodeNode, kNodeEdge, kEdgeEdge, kPeriodic };

// The adversary can keep these two symmetries for ever, under any scheduler.
constexpr bool LostBySymmetry(Symmetry symmetry) {
  return symmetry == Symmetry::kPeriodic || symmetry == Symmetry::kEdgeEdge;
}

// A way to read a configuration: where to start, and which way to go.
struct Frame {
  // The configuration as read in this frame, with `first_tower` on node 0.
  Configuration Read(const Configuration& configuration) const;

  // Takes a decision for the reading back to the configuration itself.
  Decision Restore(const Decision& decision) const;

  int first_tower = 0;
  bool mirrored = false;
};

// Configurations up to rotation and mirror.
class ConfigClass {
 public:
  // `frame`, if given, receives a frame that reads `configuration` as rep().
  static ConfigClass Of(const Configuration& configuration,
                        Frame* frame = nullptr);

  // The member with the smallest gaps, which name the class.
  const Configuration& rep() const { return rep_; }
  Symmetry symmetry() const { return symmetry_; }

  // The tower of rep() that the axis maps this one to; they share a view.
  // Empty for rigid and periodic classes.
  std::optional<int> Twin(int tower) const {
    if (!twin_of_first_) return std::nullopt;
    const int twin = *twin_of_first_ - tower;
    return twin < 0 ? twin + rep_.tower_count() : twin;
  }

 private:
  explicit ConfigClass(Configuration rep) : rep_(std::move(rep)) {}

  Configuration rep_;
  Symmetry symmetry_ = Symmetry::kRigid;
  std::optional<int> twin_of_first_;
};

}  // namespace ringsynth

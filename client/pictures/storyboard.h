// What a picture shows, before any format gives it a shape.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/ring/move.h"
#include "common/ring/ring.h"
#include "ringsynth/v1/run.pb.h"

namespace ringsynth::pictures {

struct Robot {
  int node;
  Move move = Move::kStay;     // Made in this scene.
  Move pending = Move::kStay;  // Decided, and not made in this scene.
  bool looks = false;          // ASYNC only.
};

// The robots on one node.
struct Stack {
  bool Goes(Move Robot::* kind, Move way) const;

  int node;
  std::vector<int> numbers;
  std::vector<Robot> robots;
};

// One state, with what the robots do next.
struct Scene {
  // In order of node.
  std::vector<Stack> Stacks() const;

  std::string heading;
  std::vector<Robot> robots;
  std::vector<std::string> caption;  // Printable lines.
  bool in_loop = false;
};

// Nodes from `first` forward to `last`.
struct Stretch {
  int first;
  int last;
};

struct Storyboard {
  // A scene before each step, and one after the last. Fails if the run is
  // malformed.
  static absl::StatusOr<Storyboard> Of(const v1::Run& run);

  // At most `most` scenes: both ends, and the start of the loop. The headings
  // stay, and a caption says where steps are left out.
  std::vector<Scene> Abridged(size_t most) const;

  Ring ring;
  std::string title;
  std::vector<Scene> scenes;
  std::string ending;
  // Where the last scene leads back to.
  std::optional<int> loop_start;

  // For a single configuration. The axis maps node i to node `mirror_sum` - i.
  std::optional<int> mirror_sum;
  std::vector<Stretch> weber_nodes;
};

}  // namespace ringsynth::pictures

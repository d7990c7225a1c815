// What a picture shows, before any format gives it a shape.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/model/model.h"
#include "common/model/move.h"
#include "common/model/ring.h"
#include "common/pictures/options.h"
#include "ringsynth/v1/run.pb.h"

namespace ringsynth::pictures {

// Nodes from `first` forward to `last`.
struct Stretch {
  bool Holds(int node) const {
    return first <= last ? first <= node && node <= last
                         : first <= node || node <= last;
  }

  int first;
  int last;
};

struct Robot {
  bool moves() const { return move != Move::kStay; }
  bool waits() const { return pending != Move::kStay; }

  int node;
  Move move = Move::kStay;     // Made in this scene.
  Move pending = Move::kStay;  // Decided, and not made in this scene.
  bool looks = false;          // ASYNC only.
  bool directed = false;       // The adversary chose its way in this scene.
  bool crashed = false;        // In this scene or before.
  bool collides = false;
  // With colours: what it shows, and as for moves what it changes that to.
  std::optional<Colour> light;
  std::optional<Colour> new_light;
  std::optional<Colour> pending_light;
  PortSet ways = 0;  // Further ones, that the adversary may send it.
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
  int number = 0;  // The steps before it.
  // On a ring: so far, by each robot. Empty if the task is to gather.
  std::vector<Stretch> visited;
  // The node that the robots fail to visit from here on.
  std::optional<int> missed;
};

struct Storyboard {
  // A scene before each step, and one after the last. Fails if the run is
  // malformed.
  static absl::StatusOr<Storyboard> Of(const v1::Run& run);

  // For each scene, whether one of the ranges has it.
  absl::StatusOr<std::vector<bool>> Among(
      absl::Span<const SceneRange> ranges) const;

  // In all three, the headings stay, and a caption says where steps are left
  // out.
  absl::StatusOr<Storyboard> Only(absl::Span<const SceneRange> ranges) const;
  // `most` scenes from the two ends, or more: it cuts neither a ring's loop nor
  // scenes that were chosen.
  Storyboard Abridged(size_t most) const;
  // The same, but from all along the run.
  Storyboard Sampled(size_t most) const;

  bool tracks_visits() const {
    return !scenes[0].visited.empty() || !first_visits.empty();
  }
  // In that scene or before.
  bool Visited(const Scene& scene, int node) const;

  // Whether `test` holds of some robot in some scene.
  template <typename Test>
  bool Shows(Test test) const {
    return std::ranges::any_of(scenes, [&](const Scene& scene) {
      return std::ranges::any_of(scene.robots, test);
    });
  }

  // The ending and the verdict as one paragraph.
  std::string Outcome() const;

  Ring ring;
  std::string title;
  std::vector<Scene> scenes;
  std::string ending;
  // What that means for the task, unless the ending says it.
  std::string verdict;
  // A few words for the sign on a missed node or on robots that collide.
  std::string fault;
  // Where the last scene leads back to.
  std::optional<int> loop_start;
  bool chosen = false;

  Graph graph;
  // On a graph that is no ring, unless the task is to gather: the number of the
  // first scene in which a node, or an edge by its ascending ends, was used.
  std::map<int, int> first_visits;
  std::map<std::pair<int, int>, int> first_walks;

  // For a single configuration. The axis maps node i to node `mirror_sum` - i.
  std::optional<int> mirror_sum;
  std::vector<Stretch> weber_nodes;
};

// The move of a robot on `node` that a message tells. Fails if it leads
// nowhere.
absl::StatusOr<Move> MoveFrom(const Graph& graph, int node, v1::Move move,
                              std::optional<int> to);

}  // namespace ringsynth::pictures

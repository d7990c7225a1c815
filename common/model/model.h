// The robots, their graph, their task and their adversary. Each default is the
// paper's.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "common/model/graph.h"

namespace ringsynth {

enum class Scheduler { kFsync, kSsync, kAsync, kSequential, kRoundRobin };

enum class Task { kGather, kExplore, kPerpetual, kExclusivePerpetual };

// The task never ends, so a run has no cost.
constexpr bool IsPerpetual(Task task) {
  switch (task) {
    case Task::kGather:
    case Task::kExplore:
      return false;
    case Task::kPerpetual:
    case Task::kExclusivePerpetual:
      return true;
  }
  return false;
}

enum class Multiplicity { kStrong, kWeak, kLocalStrong, kLocalWeak, kNone };

// Of a light, from 0. Users call them a, b, c and so on.
using Colour = uint8_t;

inline constexpr int kMaxColours = 8;
inline constexpr int kMaxVisibility = 32;
inline constexpr int kMaxVisibilityInPlane = 6;

struct Sensor {
  // Robots of one colour are counted up to this; kMaxRobots if exactly.
  int CountsUpTo(bool own_node) const;
  bool short_sighted() const { return visibility > 0; }

  friend auto operator<=>(const Sensor&, const Sensor&) = default;

  Multiplicity multiplicity = Multiplicity::kStrong;
  int visibility = 0;  // In edges, or 0 for the whole graph.
  bool chirality = false;
  bool opaque = false;  // A robot hides what is straight behind it.
};

struct Model {
  // Fails for a number that is out of range, or too large for these robots.
  absl::Status Check(int robots) const;

  // The paper's robots and task, under one of its three schedulers.
  bool in_paper() const;

  // No two robots may share a node, or swap over an edge.
  bool forbids_collisions() const {
    return exclusive || task == Task::kExclusivePerpetual;
  }
  Patch patch() const { return graph.patch(sensor.visibility); }

  // These two leave out the graph, and what is as in the paper but for the
  // scheduler:
  // "async, explore, visibility 1, 2 colours" and "async-explore-v1-c2".
  std::string Describe() const;
  std::string Tag() const;

  friend auto operator<=>(const Model&, const Model&) = default;

  Scheduler scheduler = Scheduler::kFsync;
  Task task = Task::kGather;
  Sensor sensor;
  int colours = 1;
  int crashes = 0;         // At most this many robots stop for ever.
  bool exclusive = false;  // Never beside a task that says so itself.
  Graph graph;
};

// A model of which only some parts are said, by a request or a file.
struct ModelOptions {
  // With the rest from `base`.
  Model Over(const Model& base) const;

  friend auto operator<=>(const ModelOptions&, const ModelOptions&) = default;

  std::optional<Scheduler> scheduler;
  std::optional<Task> task;
  std::optional<Multiplicity> multiplicity;
  std::optional<int> visibility;
  std::optional<bool> chirality;
  std::optional<int> colours;
  std::optional<int> crashes;
  std::optional<bool> opaque;
  std::optional<bool> exclusive;
  std::optional<Graph> graph;
};

// For an engine that covers nothing else: fails unless the model is in the
// paper, and says so of `what`.
absl::Status RequirePapersModel(const Model& model, absl::string_view what);

}  // namespace ringsynth

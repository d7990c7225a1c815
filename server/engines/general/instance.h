// What synthesis is asked, as plain data.
#pragma once

#include <compare>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/base/budget.h"
#include "common/model/placement.h"
#include "common/model/problem.h"

namespace ringsynth::search::general {

inline constexpr int kMostRobots = 12;
inline constexpr int kMostNodes = 128;  // Of a ring.
inline constexpr int kMostGraphNodes = 256;

// Files hold these numbers.
enum class Wanted {
  kAll,   // One algorithm for all the starts, or a minimal set to blame.
  kMost,  // One algorithm for as many as possible.
  kSome,  // An algorithm for one formation: the i-th start of every ring.
};

// The starts on one ring, or on another graph.
struct RingStarts {
  friend auto operator<=>(const RingStarts&, const RingStarts&) = default;

  int nodes;
  std::vector<Placement> starts;
  Graph graph;
};

// The order of the starts can change which algorithm is found, and which of
// several minimal sets is blamed.
struct Instance {
  friend auto operator<=>(const Instance&, const Instance&) = default;

  Model model;  // With the first graph.
  int robots = 0;
  // Ascending. Only short-sighted robots can share an algorithm among several.
  std::vector<RingStarts> rings;
  Wanted wanted = Wanted::kAll;
  // What the answer's costs count. They are not minimized.
  Objective objective = Objective::kMoves;
};

// Evidence 2 and rulebook file 1 have no words for this model. All others keep
// those formats, which older programs read too.
inline bool NeedsLaterFormats(const Model& model) {
  return !model.graph.is_ring() || model.sensor.opaque || model.exclusive;
}

inline Limits DefaultLimits() {
  return {.memory_bytes = int64_t{1} << 30, .work = 20'000'000'000};
}

// Fails if the robots or the nodes are too many.
absl::Status AdmitSize(int robots, int nodes, const Model& model);

// Fails if they are more than kMostListedStarts in all.
absl::Status AdmitStarts(absl::Span<const RingStarts> rings);

// INVALID_ARGUMENT for an instance that makes no sense, and RESOURCE_EXHAUSTED
// for one whose size alone is beyond the limits. Quick.
absl::Status Admit(const Instance& instance,
                   const Limits& limits = DefaultLimits());

// The name of each class of a kind, ascending, with every light the first
// colour. kAsManyAsPossible lists the tower-free ones. Fails for a kind that
// needs a solved game or a list, and beyond kMostListedStarts.
absl::StatusOr<std::vector<Placement>> ListStarts(Ring ring, const Model& model,
                                                  StartSet::Kind kind);

// The starts of Wanted::kSome for these ascending sizes: each class of a kind
// on the smallest ring, with any lights, the most compact first. A widest gap
// comes last, and takes up the further nodes of a larger ring. Starts that have
// done the task already are left out: gathered ones to gather, and those that
// fill the largest ring for the other tasks.
absl::StatusOr<std::vector<RingStarts>> ListFormations(
    int robots, absl::Span<const int> sizes, const Model& model,
    StartSet::Kind kind = StartSet::Kind::kTowerFree);

// The same for these ascending graphs. A robot keeps its row and its column on
// all of them, so its start is among the rows and columns that all have.
absl::StatusOr<std::vector<RingStarts>> ListFormations(
    int robots, absl::Span<const Graph> graphs, const Model& model,
    StartSet::Kind kind);

}  // namespace ringsynth::search::general

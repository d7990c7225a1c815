// The paper's arena, unsolved and with no decision left out, for other tools.
#pragma once

#include <compare>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/base/budget.h"
#include "common/model/configuration.h"
#include "common/model/move.h"
#include "common/model/problem.h"

namespace ringsynth::explain {

// The classes are the first vertices, in order of name, so vertex 0 is the
// gathered one. The decisions follow, class by class.
class Arena {
 public:
  // On k times the outcomes of all decisions, which bounds time and output.
  static constexpr int64_t kMostSize = 20'000'000;
  static constexpr int64_t kMostClasses = 100'000;

  struct Edge {
    friend auto operator<=>(const Edge&, const Edge&) = default;

    int to;
    int cost;
  };

  struct Vertex {
    // Of each robot of `rep`. Empty in the vertex of a class.
    std::vector<Move> Moves() const;

    int id;
    const Configuration& rep;
    const Decision* decision;  // Null in the vertex of a class.
    std::vector<Edge> edges;   // Ascending, distinct and never empty.
  };

  // Counts without building; RESOURCE_EXHAUSTED if it is beyond the limits.
  static absl::StatusOr<Arena> Of(const Problem& problem,
                                  const StopCheck& stop = NeverStop);

  int classes() const { return static_cast<int>(reps_.size()); }
  int vertices() const { return first_decision_.back(); }

  // In order of id, until `visit` returns false; then so does this.
  bool ForEachVertex(absl::FunctionRef<bool(const Vertex&)> visit) const;

 private:
  explicit Arena(const Problem& problem) : problem_(problem) {}

  std::vector<Edge> Outcomes(int of, const Decision& decision) const;

  Problem problem_;
  std::vector<Configuration> reps_;
  absl::flat_hash_map<Configuration, int> ids_;
  // For each class, and then the end.
  std::vector<int> first_decision_;
};

}  // namespace ringsynth::explain

#pragma once

#include <algorithm>
#include <compare>
#include <string>

#include "absl/status/statusor.h"
#include "common/model/model.h"
#include "common/model/start_set.h"

namespace ringsynth {

// What a cost counts, in the worst case over the adversary.
enum class Objective { kMoves, kRounds };

// Whether one algorithm serves the starts of a problem. As on the wire.
enum class Solvability {
  kPossible,
  kSomeStarts,  // None were named, and it serves some.
  kImpossible,
  kNoStart,
  kUndecided
};

// The robots, their graph, their task and their starts. It says nothing of how
// to find an algorithm for them.
struct Problem {
  // Fails as Check() does.
  static absl::StatusOr<Problem> Of(Ring ring, const Model& model,
                                    Objective objective);

  // Fails for rounds under any scheduler but FSYNC, and for several graphs
  // that robots can tell apart.
  absl::Status Check() const;

  int most_nodes() const { return std::max(ring.nodes, last_nodes); }

  // One algorithm is for several rings or graphs.
  bool several() const { return last_nodes != 0 || !more_graphs.empty(); }
  // Ascending. None for rings.
  std::vector<Graph> Graphs() const;
  // The problem on just one ring or graph, with its starts there.
  Problem On(int nodes, const Graph& graph) const;

  // Makes these the starts. Set the other fields first.
  void List(std::vector<Placement> listed);

  // "k3-n10-fsync-moves", and tags for the other fields: safe in file names,
  // headers and logs.
  std::string Key() const;

  // The game on the same ring whose optimum bounds this one's from below:
  // itself, or SSYNC for ASYNC. For the paper's model only.
  Problem Synchronous() const;

  friend auto operator<=>(const Problem&, const Problem&) = default;

  Ring ring;
  Model model;
  Objective objective = Objective::kMoves;
  StartSet starts;
  // The worst case is to cost as little as possible.
  bool minimize = false;
  // It is enough to serve one of the starts.
  bool any_start = false;
  // If not 0, one algorithm is for the rings from `ring` to this larger size.
  // The last gap of a listed start takes up the further nodes.
  int last_nodes = 0;
  // One algorithm is for these too. They ascend from the model's.
  std::vector<Graph> more_graphs;
};

}  // namespace ringsynth

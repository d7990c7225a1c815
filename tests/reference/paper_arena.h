// The paper's arena, built in full and solved by min-max shortest paths. It is
// the tests' oracle and the benchmark's baseline, and shares no code with the
// product.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace reference {

using Gaps = std::vector<int>;

// For one robot. Clockwise is the direction in which the gaps are read.
enum class Action { kStill, kClockwise, kCounterclockwise, kDisoriented };
using Actions = std::vector<Action>;

struct Game {
  int robots;
  int nodes;
  bool semi_synchronous = false;
  bool count_rounds = false;
};

// The smallest of the tuple's rotations and mirror images.
Gaps Rep(const Gaps& gaps);

// The actions that some decision function gives the robots.
std::vector<Actions> AllDecisions(const Gaps& gaps);

struct Successor {
  Gaps rep;
  int weight;
};

// One for each choice of the opponent in which some robot moves.
std::vector<Successor> Successors(const Game& game, const Gaps& gaps,
                                  const Actions& actions);

class PaperArena {
 public:
  explicit PaperArena(const Game& game);

  // The protagonist's vertices, in ascending order.
  const std::vector<Gaps>& classes() const { return classes_; }
  int64_t edge_count() const { return static_cast<int64_t>(edges_.size()); }

  // Empty if the opponent wins.
  std::optional<int64_t> Cost(const Gaps& rep) const;

 private:
  struct Edge {
    int from_opponent;
    int to_class;
    int weight;
  };

  void ListClasses(const Game& game, Gaps& prefix, int free_nodes);
  void AddEdges(const Game& game);
  void Solve();

  std::vector<Gaps> classes_;
  absl::flat_hash_map<Gaps, int> index_;
  std::vector<int> owner_;  // The class before each vertex of the opponent.
  std::vector<Edge> edges_;
  std::vector<std::optional<int64_t>> cost_;
};

}  // namespace reference

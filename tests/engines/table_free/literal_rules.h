// The rules of docs/theory/table-free.md, word for word and node by node. They
// are slow, and share no reasoning with server/table_free.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/model/configuration.h"
#include "common/model/model.h"
#include "common/model/move.h"

namespace ringsynth::literal {

struct Stride {
  int from;
  int direction;  // 1 or -1.
};

// A configuration, and the words of the rules about it. Nodes wrap.
class Scene {
 public:
  explicit Scene(const Configuration& configuration);

  int nodes() const { return static_cast<int>(robots_on_.size()); }
  int robots() const { return robots_; }
  int Wrap(int node) const { return (node % nodes() + nodes()) % nodes(); }
  int On(int node) const { return robots_on_[Wrap(node)]; }
  int NextOccupied(int node, int direction) const;
  Scene After(Stride step, int robots = 1) const;

  int64_t Total(int node) const;
  std::vector<int> WeberNodes() const;
  int Approached(Stride step) const;  // How many Weber nodes.

  bool HasTower() const;
  bool HasMirror(int sum) const;  // It takes x to sum - x.
  bool IsPeriodic() const;
  bool IsRigid() const;
  bool IsSingledOut(int node) const;

  // The end from which it goes forward.
  std::optional<int> Plateau() const;
  bool PlateauCloses() const;
  bool IsSafe() const;
  bool IsTight() const;

  bool IsLevel(int m) const;
  std::vector<Stride> Followers() const;  // With their steps inward.
  std::optional<Stride> StepOfRule2() const;
  bool WayIsClear(int m, Scheduler scheduler) const;

 private:
  int Distance(int a, int b) const;
  bool TowersPrecedeWeberNodes() const;

  std::vector<int> robots_on_;
  int robots_;
};

struct Verdict {
  int rule;
  int64_t cost;
  std::vector<Move> move_on;  // By node.
};

// For a class that is not lost, as its name reads.
std::optional<Verdict> FirstRule(const Scene& scene, Scheduler scheduler);

}  // namespace ringsynth::literal

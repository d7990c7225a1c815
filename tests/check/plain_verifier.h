// The model as it is defined, for tiny rings: named robots on numbered nodes,
// pending stays, no symmetry reduction, and fixed points instead of components.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "common/ring/algorithm.h"
#include "common/ring/configuration.h"
#include "common/ring/problem.h"

namespace ringsynth::check {

class PlainVerifier {
 public:
  PlainVerifier(Ring ring, Scheduler scheduler, const Algorithm& algorithm,
                const std::vector<Configuration>& starts);

  bool Fails(const Configuration& start) const;
  // Empty if unbounded. For a start that does not fail.
  std::optional<int64_t> WorstMoves(const Configuration& start) const;

 private:
  // The nodes, then for each robot its pending move or kNotLooked.
  using Fleet = std::vector<int>;
  using Set = std::vector<char>;

  struct Edge {
    int from;
    int to;
    unsigned actors;
    int moves;
  };

  static constexpr int kNotLooked = -1;

  Fleet FleetIn(const Configuration& start) const;
  int Intern(const Fleet& fleet);
  Move Told(const Fleet& fleet, int robot) const;
  bool Gathered(const Fleet& fleet) const;
  void AddAsyncEdges(int from);
  void AddRounds(int from, const Fleet& next, int robot, Edge edge);
  Set Reaching(Set targets, const Set& within) const;
  void FindFailures();
  void FindCosts();

  Ring ring_;
  Scheduler scheduler_;
  const Algorithm& algorithm_;
  std::map<Fleet, int> ids_;
  std::vector<Fleet> fleets_;
  std::vector<Edge> edges_;
  Set fails_;
  std::vector<int64_t> costs_;
  Set unbounded_;
};

}  // namespace ringsynth::check

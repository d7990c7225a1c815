// What verification found, on one ring or on a range.
#pragma once

#include <string>

#include "server/check/verifier.h"
#include "server/serving/start_choice.h"
#include "server/solution/solution.h"

namespace ringsynth {

struct VerifiedRings {
  // Takes in the next ring of a range.
  void Add(const VerifiedRings& ring);

  // Empty unless a ring is undecided.
  std::string UndecidedReason() const;

  Problem problem;  // On the first ring.
  int last_nodes = 0;
  std::vector<Graph> graphs;  // Those that it is about, if they are no rings.
  // Of a range: fails if a ring does, else is undecided if a ring is.
  check::Report report;
  Coverage coverage;
  // Empty for several strategies, or if a limit left no strategy.
  std::optional<Engine> engine;
  std::string strategy_id;
  Solution::Shortfall shortfall;    // Of the first strategy that has one.
  bool only_gathered = false;       // No other class was a start.
  bool outside_nodes_line = false;  // For some ring.
  // Rings of the request that have no finding of their own.
  int skipped_rings = 0;  // By the file's `nodes` line.
  int empty_rings = 0;
};

}  // namespace ringsynth

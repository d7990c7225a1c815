// What verification found, on one ring or on a range.
#pragma once

#include <string>

#include "server/check/verifier.h"
#include "server/serving/start_choice.h"

namespace ringsynth {

struct Finding {
  // Takes in the next ring of a range.
  void Add(const Finding& ring);

  Problem problem;  // On the first ring.
  int last_nodes = 0;
  // Of a range: fails if a ring does, else is undecided if a ring is.
  check::Report report;
  Coverage coverage;
  // Empty for a file or several strategies, or if a limit left no strategy.
  std::string strategy_id;
  bool partial_strategy = false;    // For some ring.
  bool only_gathered = false;       // No other class was a start.
  bool outside_nodes_line = false;  // For some ring.
  // Rings of the request that have no finding of their own.
  int skipped_rings = 0;  // By the file's `nodes` line.
  int empty_rings = 0;
};

}  // namespace ringsynth

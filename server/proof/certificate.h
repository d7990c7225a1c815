// A proof by regions, as data. docs/theory/certificates.md gives its file
// format.
#pragma once

#include <compare>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "server/proof/cell.h"

namespace ringsynth::proof {

enum class Claim {
  kGathers,
  kCollisionFree,  // No two robots ever share a node or swap places.
};

// Whether robots that are in `cell`, and can take these steps, break the claim.
// Moves that may be pending need not be, so they do not save robots that the
// rules leave standing apart.
bool Breaks(Claim claim, const Cell& cell, const std::vector<Step>& steps);

// Where some gaps lie: in `cell`, once they are read that way.
struct Target {
  friend auto operator<=>(const Target&, const Target&) = default;

  int cell;
  Reading reading;
};

// weights . gaps + constant
struct RankTerm {
  Vector weights;
  int64_t constant;
};

// A cell, and the moves that its robots may make.
struct Region {
  int cell;
  Ways ways;
  std::vector<RankTerm> rank;  // Most significant first.
};

struct Certificate {
  std::string Text() const;

  int robots = 0;
  Model model;
  Claim claim = Claim::kGathers;
  std::vector<Cell> cells;
  std::vector<int> starts;  // The cells that hold the names of all starts.
  // For a cell and a shift, all that its gaps can become.
  std::map<std::pair<int, Vector>, std::vector<Target>> steps;
  std::vector<Region> regions;
};

}  // namespace ringsynth::proof

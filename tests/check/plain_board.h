// What a robot sees on a tiny graph that is no ring, in each of its frames. It
// takes only the shape from the Graph, and none of its geometry or symmetries.
#pragma once

#include <utility>
#include <vector>

#include "common/model/observation.h"

namespace ringsynth::check {

class PlainBoard {
 public:
  static constexpr int kNowhere = -1;

  struct Sight {
    Observation seen;
    // Where each port of that frame really leads.
    std::vector<int> targets;
  };

  explicit PlainBoard(Model model);

  std::vector<Sight> Sights(const std::vector<int>& nodes,
                            const std::vector<Colour>& lights, int robot) const;

 private:
  using Cell = std::pair<int, int>;  // South and east.

  // A matrix, by where it takes one step south and one step east.
  struct Frame {
    Cell operator()(Cell cell) const {
      return {cell.first * south.first + cell.second * east.first,
              cell.first * south.second + cell.second * east.second};
    }

    Cell south;
    Cell east;
  };

  int NodeAt(int row, int column) const;
  int From(int node, Cell offset) const;
  void AddLatticeSymmetries(Frame frame);
  void AddAutomorphisms(std::vector<int>& images);

  Model model_;
  int rows_;
  int columns_;
  std::vector<std::vector<int>> neighbours_;  // By port.
  std::vector<Frame> frames_;
  std::vector<std::vector<int>> symmetries_;
};

// How far a robot counts those of one colour on a node.
int PlainCap(Multiplicity multiplicity, bool own_node);

}  // namespace ringsynth::check

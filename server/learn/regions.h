// Readings of views, on any ring, grouped by the atoms that hold in them.
#pragma once

#include <map>
#include <vector>

#include "common/model/config_class.h"
#include "server/learn/atom.h"
#include "server/learn/bits.h"

namespace ringsynth::learn {

using RegionId = int;
using MenuId = int;

// All atoms of a set, about the readings of one length.
struct Cube {
  friend auto operator<=>(const Cube&, const Cube&) = default;

  int length;
  Bits atoms;
};

// An algorithm is a set of regions: those in which a robot steps forward.
struct Region {
  Cube cube;                // All that holds here.
  std::vector<int> sample;  // The first reading met.
  RegionId reverse;         // Itself if the robot is disoriented.
  std::vector<MenuId> menus;

  // These two only order the search. It guesses that the favoured regions move,
  // and first doubts that guess where the confidence is least.
  bool favoured;
  int confidence;
};

// The regions of a class, ascending: the moves on offer there.
// Unless one moves, the robots are stuck.
using Menu = std::vector<RegionId>;

class Regions {
 public:
  // What the robots of a class see.
  struct Seen {
    MenuId menu;
    // For each tower of rep(), as it faces forward and then backward.
    std::vector<RegionId> readings;
  };

  Regions(int robots, int depth);

  // Makes the regions that are new. Not for the gathered class.
  Seen Add(const ConfigClass& of, bool lost);

  int robots() const { return static_cast<int>(by_length_.size()) - 1; }
  int size() const { return static_cast<int>(regions_.size()); }
  const Region& operator[](RegionId id) const { return regions_[id]; }
  const std::vector<Menu>& menus() const { return menus_; }

  bool Serves(const Bits& moving, MenuId menu) const;
  // The regions in which the cube holds.
  Bits Extent(const Cube& cube) const;
  Guard GuardOf(const Cube& cube) const;

 private:
  struct Words {
    std::vector<Atom> atoms;
    Bits regions;
    std::vector<Bits> holds;  // For each atom, in which regions.
  };

  RegionId Locate(std::vector<int> reading, bool favoured, int confidence);

  std::vector<Words> by_length_;
  std::vector<Region> regions_;
  std::map<Cube, RegionId> region_ids_;
  std::vector<Menu> menus_;
  std::map<Menu, MenuId> menu_ids_;
};

}  // namespace ringsynth::learn

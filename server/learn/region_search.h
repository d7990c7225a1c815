// One algorithm for several rings, by SAT: a variable for each region, which
// all rings share, and a clause for each run that has failed.
#pragma once

#include <optional>
#include <vector>

#include "server/learn/ring_graph.h"
#include "server/search/sat.h"

namespace ringsynth::learn {

// It gathers on every ring of the search, within a bounded number of moves.
struct Fit {
  Bits moving;
  // The menus that it has to serve, as runs come to rest in their classes.
  Bits at_rest;
  int64_t cost = 0;  // The sum of each ring's worst.
};

class RegionSearch {
 public:
  // `budget` must outlive this.
  RegionSearch(int robots, int depth, Budget& budget)
      : regions_(robots, depth), budget_(budget), sat_(budget) {}

  const Regions& regions() const { return regions_; }

  // Earlier fits are then out of date. `teacher` has solved the ring.
  absl::Status AddRing(Ring ring, const Teacher& teacher);

  // Close to the favoured regions, and to its own last answer. Empty if these
  // regions allow none.
  absl::StatusOr<std::optional<Fit>> Find();

  // One in which `forced` moves, close to `near`. It gives up after a few
  // guesses, so an empty answer proves nothing.
  absl::StatusOr<std::optional<Fit>> Repair(const Bits& forced,
                                            const Bits& near);

  // Empty if it fails on some ring. Then it is never guessed again.
  std::optional<Fit> Check(const Bits& moving);

  // Regions that are known to fail together with `forced`, each by itself.
  Bits RuledOut(const Bits& forced) const;
  // Whether a known run fails once `more` moves too.
  bool Clashes(const Bits& forced, const Bits& more) const;

 private:
  static search::Literal VariableOf(size_t region) {
    return static_cast<search::Literal>(region) + 1;
  }

  void Forbid(Flaw flaw);
  void Prefer(const Bits& moving);
  // The solver's model, less the regions that no menu needs.
  Bits ReadModel(const Bits& forced) const;
  std::vector<search::Literal> Guesses() const;
  bool DoubtBlamedGuesses();

  Regions regions_;
  Budget& budget_;
  search::Sat sat_;
  std::vector<RingGraph> rings_;
  // The `moving` of the flaws that no further move can mend, by each region.
  std::vector<std::vector<RegionId>> fatal_;
  std::vector<std::vector<int>> fatal_with_;
  Bits found_;
  Bits doubted_;
  Bits preferred_;
};

}  // namespace ringsynth::learn

// Seeded algorithms in every model. Random ones nearly always fail, so these
// are bred: each change is to a view that the last counterexample met.
#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

#include "common/model/placement.h"
#include "server/check/verifier.h"
#include "server/rules/view_table.h"
#include "server/solution/observation_table.h"

namespace ringsynth::check {

// On a ring, robot 0 is on node 0.
Start StartAt(Ring ring, const Placement& placement);

absl::StatusOr<Report> VerifyFrom(const Problem& problem,
                                  const Algorithm& algorithm,
                                  const std::vector<Placement>& starts,
                                  const Limits& limits = {});

class Specimen final : private Algorithm {
 public:
  enum class Range {
    kPlainRings,
    kGraphs,  // Also rings, and robots that are opaque or exclusive.
  };

  // The task and the scheduler go by the seed; the rest is drawn.
  explicit Specimen(int seed, Range range = Range::kPlainRings);

  // Until it holds from its starts, or the tries are used up.
  bool Breed(int tries);
  // Takes the search's algorithm for its starts, if that finds one quickly.
  Solvability Synthesize();
  void AddStart();
  // Changes what a robot does somewhere in one of its runs.
  void Mutate();
  // The robots stay the same.
  void ChangeAdversary();

  Problem problem() const { return {table_.ring(), model_}; }
  const Algorithm& algorithm() const { return *this; }
  const std::vector<Placement>& starts() const { return starts_; }

 private:
  int Below(size_t end) { return static_cast<int>(random_() % end); }
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;
  Model DrawModel(int seed, Range range);
  Ring DrawRing();
  void Change(const Run::Snapshot& snapshot);

  std::mt19937_64 random_;
  Model model_;
  // What goes before the search's rules: on a ring, and on other graphs. There
  // each reading has its own entry, so the core's frames play no part.
  rules::ViewTable table_;
  std::map<Observation, Action> readings_;
  std::vector<ObservationRule> synthesized_;
  std::vector<Placement> starts_;
  std::vector<Run::Snapshot> met_;
};

}  // namespace ringsynth::check

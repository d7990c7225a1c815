// Seeded algorithms in every model. Random ones nearly always fail, so these
// are bred: each change is to a view that the last counterexample met.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "common/model/placement.h"
#include "server/check/verifier.h"
#include "server/rules/view_table.h"

namespace ringsynth::check {

// Robot 0 is on node 0.
Start StartAt(Ring ring, const Placement& placement);

absl::StatusOr<Report> VerifyFrom(const Problem& problem,
                                  const Algorithm& algorithm,
                                  const std::vector<Placement>& starts,
                                  const Limits& limits = {});

class Specimen {
 public:
  // The task and the scheduler go by the seed; the rest is drawn.
  explicit Specimen(int seed);

  // Until it holds from its starts, or the tries are used up.
  bool Breed(int tries);
  void AddStart();
  // Changes what a robot does somewhere in one of its runs.
  void Mutate();
  // The robots stay the same.
  void ChangeAdversary();

  Problem problem() const { return {table_.ring(), model_}; }
  const Algorithm& algorithm() const { return table_; }
  const std::vector<Placement>& starts() const { return starts_; }

 private:
  int Below(size_t end) { return static_cast<int>(random_() % end); }
  Model DrawModel(int seed);
  Ring DrawRing();
  void Change(const Run::Snapshot& snapshot);

  std::mt19937_64 random_;
  Model model_;
  rules::ViewTable table_;
  std::vector<Placement> starts_;
  std::vector<Run::Snapshot> met_;
};

}  // namespace ringsynth::check

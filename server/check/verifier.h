// Does an algorithm do its task in every fair run?
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/model/placement.h"
#include "common/model/run.h"
#include "server/check/state_graph.h"

namespace ringsynth::check {

// Costs are in the problem's objective.
struct Start {
  Configuration configuration;
  std::optional<int64_t> least_cost;   // Of any algorithm; empty if unknown.
  std::optional<int64_t> stated_cost;  // What the algorithm's author claims.
  bool lost = false;    // No algorithm gathers from it, says the solver.
  bool claimed = true;  // By the algorithm's author.
  // In the order of Positions(). Empty if all are the first colour.
  std::vector<Colour> lights;
};

using StartVisitor = absl::FunctionRef<absl::Status(const Start&)>;
// Visits the starts until a visit fails, and returns that failure.
using Starts = absl::FunctionRef<absl::Status(StartVisitor)>;

// "Holds" for no start at all would mislead.
inline absl::Status NoStarts() {
  return Because(
      Reason::kNoStart,
      BadInput("the set of starts is empty, so there is nothing to verify"));
}

// A start whose cost is not the one expected.
struct CostMismatch {
  std::vector<int> start;       // The name of its class.
  std::optional<int64_t> cost;  // Empty if unbounded.
  int64_t expected;
};

// Over all starts, of an algorithm that holds.
struct Costs {
  Worst worst;
  Placement worst_start;        // The name of the first that costs the most.
  std::optional<bool> optimal;  // Empty if it hangs on an unknown least cost.
  std::optional<CostMismatch> largest_excess;
  std::optional<CostMismatch> first_misstated;
};

struct Report {
  enum class Verdict { kHolds, kFails, kUndecided };

  Verdict verdict = Verdict::kUndecided;
  // As far as the search came. A class given twice counts once.
  int64_t starts = 0;
  int64_t states = 0;

  // If it holds, and the task is one that ends.
  std::optional<Costs> costs;

  // If it fails.
  int64_t failing_starts = 0;
  int64_t failing_unclaimed = 0;  // Among them.
  std::optional<Run> counterexample;

  // If it holds or fails: the rules that decided for no robot, ascending.
  std::vector<int> unfired_rules;

  // If it is undecided: the limit or the stop that cut the search.
  absl::Status cut_by;
};

// An error is bad input, such as an empty set of starts or a rule that names no
// direction.
absl::StatusOr<Report> Verify(const Problem& problem,
                              const Algorithm& algorithm, Starts starts,
                              const Limits& limits = {});

}  // namespace ringsynth::check

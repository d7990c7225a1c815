// Synthesis for ASYNC. docs/theory/async.md explains the method.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/base/budget.h"
#include "server/engines/async/plan.h"
#include "server/solution/solve_options.h"

namespace ringsynth::search::async {

inline Limits DefaultLimits() {
  return {.memory_bytes = int64_t{512} << 20,
          .work = 10'000'000'000,
          .memory_flag = "--synthesis-memory",
          .work_flag = "--synthesis-work"};
}

// RESOURCE_EXHAUSTED if the ring alone is beyond the limits. Quick.
absl::Status Admit(Ring ring, const Limits& limits);

// The verifier has passed the plan's algorithm. The limits can cut a plan short
// but never change a complete one, and the options change neither. Fails with
// RESOURCE_EXHAUSTED if a limit leaves no answer, and CANCELLED if stopped.
absl::StatusOr<Plan> Synthesize(const Problem& problem,
                                const Limits& limits = DefaultLimits(),
                                const SolveOptions& options = {});

// DIMACS that is unsatisfiable because no algorithm gathers from all the
// problem's starts, with the reason for each clause. Fails with
// FAILED_PRECONDITION if one does.
absl::StatusOr<std::string> Refute(const Problem& problem,
                                   const Limits& limits = DefaultLimits());

}  // namespace ringsynth::search::async

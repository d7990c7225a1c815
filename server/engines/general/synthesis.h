// Synthesis for any model. docs/theory/synthesis.md explains the method.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "server/engines/general/findings.h"
#include "server/engines/general/instance.h"
#include "server/solution/solve_options.h"

namespace ringsynth::search::general {

// The verifier has passed the answer's rules, and each impossibility and
// conflict has a checked proof. The limits can cut an answer short, and then it
// says so; they never change a complete one, and the options change neither.
// Fails as Admit() does, and with CANCELLED if either stop check says so.
absl::StatusOr<Findings> Synthesize(const Instance& instance,
                                    const Limits& limits = DefaultLimits(),
                                    const SolveOptions& options = {});

// Evidence of format 2, or 3 where that has no words for the model: DIMACS,
// with the reason for each clause, that is unsatisfiable because the instance's
// verdict is impossible. For a conflict, ask for all of a start and its rivals.
// It searches afresh. Fails with FAILED_PRECONDITION if there is an algorithm,
// and RESOURCE_EXHAUSTED if a limit cuts the search.
absl::StatusOr<std::string> Refute(const Instance& instance,
                                   const Limits& limits = DefaultLimits(),
                                   const SolveOptions& options = {});

}  // namespace ringsynth::search::general

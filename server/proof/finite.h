// The finite verifier, asked about what a rule file claims.
#pragma once

#include "server/check/verifier.h"
#include "server/proof/certificate.h"
#include "server/proof/z3_process.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

// From one start. The report says whether its cost is the least, if the game's
// solver can tell.
absl::StatusOr<check::Report> VerifyStart(const rules::RuleSet& set,
                                          Scheduler scheduler,
                                          const Configuration& start,
                                          const Limits& limits);

// From all of the file's starts on one ring; undecided beyond `max_states`. The
// report calls it optimal if every start costs its Weber bound.
absl::StatusOr<check::Report> VerifyRing(const rules::RuleSet& set,
                                         Scheduler scheduler, int nodes,
                                         int64_t max_states,
                                         const Limits& limits);

// A run from `start` that breaks the claim, if a search of some seconds finds
// one.
absl::StatusOr<std::optional<Run>> FindRun(const rules::RuleSet& set,
                                           Scheduler scheduler, Claim claim,
                                           const Configuration& start,
                                           const Limits& limits);

}  // namespace ringsynth::proof

// Finds an invariant and a rank by itself: regions that hold every start and
// are closed under steps.
#pragma once

#include <optional>
#include <vector>

#include "common/model/run.h"
#include "server/proof/certificate.h"
#include "server/proof/obligations.h"
#include "server/proof/z3_process.h"

namespace ringsynth::proof {

// One of three: a certificate, a run, or why there is neither.
struct RegionOutcome {
  std::optional<Certificate> certificate;
  std::vector<Obligation> obligations;  // The certificate's. Z3 proved each.
  std::optional<Run> counterexample;
  absl::Status cut_by;
};

// An error is a rule that names no direction, or a fault of ours.
absl::StatusOr<RegionOutcome> SearchRegions(const rules::RuleSet& set,
                                            const Model& model, Claim claim,
                                            const Resources& limits);

}  // namespace ringsynth::proof

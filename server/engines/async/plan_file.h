// The bytes of a stored ASYNC plan. docs/developers/store.md is the
// specification.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "server/engines/async/plan.h"

namespace ringsynth {

bool IsPlanFile(absl::string_view first_bytes);

// The plan must be complete.
std::string EncodePlan(const search::async::Plan& plan);

// How much of the file ProblemInPlan reads, given its first 48 bytes.
size_t PlanProblemBytes(absl::string_view first_bytes);

// Both fail with FAILED_PRECONDITION for a newer version of the format, and
// with DATA_LOSS for anything else that is wrong. Only the second checks it
// all.
absl::StatusOr<Problem> ProblemInPlan(absl::string_view bytes);
absl::StatusOr<search::async::Plan> DecodePlan(absl::string_view bytes);

}  // namespace ringsynth

// How large a problem is, from its parameters alone.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/budget.h"
#include "common/model/problem.h"

namespace ringsynth {

// Ranks, costs and their totals fit their types up to this many classes.
inline constexpr int64_t kMostClasses = 1'000'000'000'000;

// Exact; empty if the count is beyond what 64-bit arithmetic can reach.
std::optional<int64_t> CountClasses(Ring ring, bool chirality = false);

// "8,058,544 classes", or "about 3.1e45 classes".
std::string DescribeClasses(Ring ring);

// Classes bound the time of a solve, since only the open ones take memory.
inline Limits DefaultGameLimits() {
  return {.memory_bytes = int64_t{2} << 30, .states = 2'000'000'000};
}

// An upper bound on the peak memory of a solve, or RESOURCE_EXHAUSTED if the
// problem is beyond the limits. Quick, and allocates nothing large.
absl::StatusOr<int64_t> Admit(const Problem& problem, const Limits& limits);

}  // namespace ringsynth

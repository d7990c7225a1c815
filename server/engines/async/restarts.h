// The restarts of the builder on a set of starts.
#pragma once

#include "server/engines/async/builder.h"

namespace ringsynth::search::async {

// Each allows more groups or more work than the one before. None depends on a
// limit.
inline constexpr Builder::Effort kRestarts[] = {{3, 60'000'000},
                                                {4, 60'000'000},
                                                {3, 240'000'000},
                                                {4, 240'000'000},
                                                {kMaxAsyncRobots, 240'000'000}};

// Satisfiable, or unknown once the restarts are over or the work has passed
// `until`.
absl::StatusOr<Trial> BuildAll(Builder& builder, const StartIds& starts,
                               int64_t until);

// Tries to serve more starts than `served`, and then updates it and
// `algorithm`. Starts that take too long are passed over, and may be among
// `served`.
absl::Status BuildMore(Builder& builder, Builder::Effort effort,
                       const StartIds& more, StartIds& served,
                       Candidate& algorithm);

}  // namespace ringsynth::search::async

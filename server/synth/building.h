// The rounds in which the builder is asked about a set of starts.
#pragma once

#include "server/synth/builder.h"

namespace ringsynth::synth {

// Each is wider or more patient than the one before. None depends on a limit.
inline constexpr Builder::Effort kBuildingRounds[] = {
    {3, 60'000'000},
    {4, 60'000'000},
    {3, 240'000'000},
    {4, 240'000'000},
    {kMaxAsyncRobots, 240'000'000}};

// Yes, or open once the rounds are over or the work has passed `until`.
absl::StatusOr<Answer> BuildAll(Builder& builder, const Classes& starts,
                                int64_t until);

// Tries to serve more starts than `served`, and then updates it and
// `algorithm`. Starts that resist are passed over, and may be among `served`.
absl::Status BuildMore(Builder& builder, Builder::Effort effort,
                       const Classes& more, Classes& served,
                       Candidate& algorithm);

}  // namespace ringsynth::synth

// One configuration, with what an explanation says of it.
#pragma once

#include "common/pictures/storyboard.h"
#include "ringsynth/v1/explain.pb.h"

namespace ringsynth::pictures {

// A board of one scene. Fails if the answer does not fit the problem.
absl::StatusOr<Storyboard> Portrait(const v1::Problem& problem,
                                    const v1::ExplainResponse& answer);

}  // namespace ringsynth::pictures

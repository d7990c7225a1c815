// How much is drawn for a caller who is not trusted. Both checks come before
// the work that they bound, and fail with RESOURCE_EXHAUSTED.
#pragma once

#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// Before Storyboard::Of.
absl::Status AdmitRun(const v1::Run& run);

// Before Render, which cuts neither a ring's loop nor the scenes that were
// chosen.
absl::Status AdmitUncut(const Storyboard& board, const Options& options);

}  // namespace ringsynth::pictures

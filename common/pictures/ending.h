#pragma once

#include "absl/status/status.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// Puts into words how the run ends and how it fails, and marks the scenes that
// show it. The board has all of the run's scenes.
absl::Status TellEnding(const v1::Run& run, Storyboard& board);

}  // namespace ringsynth::pictures

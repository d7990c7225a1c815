// Pictures of runs, for any program. Whatever a run's text holds stays text.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/pictures/options.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// The whole file; Storyboard::Of makes the board of a Run. Fails if the options
// name a scene that the board lacks, or leave no room for labels of 7 pt.
absl::StatusOr<std::string> Render(const Storyboard& board,
                                   const Options& options);

}  // namespace ringsynth::pictures

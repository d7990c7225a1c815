#pragma once

#include "absl/status/statusor.h"
#include "client/pictures/options.h"
#include "client/pictures/shapes.h"
#include "client/pictures/storyboard.h"

namespace ringsynth::pictures {

// The room that a sheet has, unless the options ask for more.
struct Page {
  double width;
  double height;
};

// The title, rings or a space-time diagram, the ending and the legend.
absl::StatusOr<Drawing> LayOut(const Storyboard& board, const Options& options,
                               Page page);

}  // namespace ringsynth::pictures

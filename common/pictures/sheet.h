#pragma once

#include "absl/status/statusor.h"
#include "common/pictures/options.h"
#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// The room that a sheet has, unless the options ask for more.
struct Page {
  double width;
  double height;
  bool grows = false;  // To the width that one panel of a graph needs.
};

// The title, rings or a space-time diagram, the ending and the legend.
absl::StatusOr<Drawing> LayOut(const Storyboard& board, const Options& options,
                               Page page);

}  // namespace ringsynth::pictures

// The grid that ranges and lists among the arguments of synth describe.
#pragma once

#include "common/command_line/arguments.h"
#include "common/sweep/grid.h"

namespace ringsynth::cli {

bool HasRangeOrList(const Arguments& arguments);

// A cell that needs no server has its judgement. Fails for a mistyped value,
// and if no cell makes sense.
absl::StatusOr<sweep::Grid> ReadGrid(const Arguments& given);

}  // namespace ringsynth::cli

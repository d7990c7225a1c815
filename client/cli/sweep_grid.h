// The grid that ranges and lists among the arguments of synth describe.
#pragma once

#include "common/command_line/arguments.h"
#include "common/sweep/grid.h"

namespace ringsynth::cli {

// Of a single synth.
using RequestReader =
    absl::StatusOr<v1::SynthesizeRequest> (*)(const Arguments& arguments);

bool HasRangeOrList(const Arguments& arguments);

// A cell that needs no server has its judgement. Fails for a mistyped value,
// and if no cell makes sense.
absl::StatusOr<sweep::Grid> ReadGrid(const Arguments& arguments,
                                     RequestReader read_request);

}  // namespace ringsynth::cli

// The options that place all robots.
#pragma once

#include "common/command_line/arguments.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// --config, --positions, --view and --occupancy.
Options ConfigurationOptions();

// From one of those, or else from the problem's only start.
absl::StatusOr<v1::Configuration> ReadConfiguration(const Arguments& arguments,
                                                    const v1::Problem& problem);

}  // namespace ringsynth::cli

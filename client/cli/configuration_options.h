// The options that say where the robots are.
#pragma once

#include "common/command_line/arguments.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// --config and --positions.
Options ConfigurationOptions();

absl::StatusOr<v1::Configuration> ReadConfiguration(const Arguments& arguments);

}  // namespace ringsynth::cli

// What the name of an output file means.
#pragma once

#include "absl/status/status.h"
#include "client/cli/command.h"

namespace ringsynth::cli {

// Unless an option names a format, adds the one that the extension of --output
// stands for.
absl::Status InferFormat(const Command& command, Arguments& arguments);

// Fails if a result would replace a file that the command reads.
absl::Status CheckInputsAreSpared(const Arguments& arguments);

}  // namespace ringsynth::cli

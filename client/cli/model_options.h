// The options that name a model.
#pragma once

#include "common/command_line/arguments.h"
#include "common/model/model.h"

namespace ringsynth::cli {

// For a command that knows the paper's model alone.
Option SchedulerOption();

Options AllModelOptions();
absl::StatusOr<ModelOptions> ReadModelOptions(const Arguments& arguments);

// --any-start and --one-algorithm.
Options ReachOptions();

}  // namespace ringsynth::cli

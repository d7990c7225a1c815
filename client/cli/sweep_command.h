// synth for a grid of problems.
#pragma once

#include "client/cli/command.h"
#include "client/cli/sweep_grid.h"

namespace ringsynth::cli {

Options SweepOptions();

// There is a range, a list, or one of those options.
bool IsSweep(const Arguments& arguments);

// The --format that a file's extension stands for in a sweep, if any.
std::optional<std::string> GridFormatFor(absl::string_view extension);

absl::StatusOr<Exit> RunSweep(Session& session);

}  // namespace ringsynth::cli

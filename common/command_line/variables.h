// RINGSYNTH_* variables that are set but would have no effect. A warning names
// the variable and never its value, which may be a secret.
#pragma once

#include <string>
#include <vector>

#include "common/command_line/arguments.h"

namespace ringsynth {

// Those that say how the command line reaches a server.
std::vector<absl::string_view> ClientVariables();

// Warnings for a server with these options.
std::vector<std::string> StrayServerVariables(const Options& options);

// Warnings for a command that starts no server of its own.
std::vector<std::string> StrayClientVariables();

}  // namespace ringsynth

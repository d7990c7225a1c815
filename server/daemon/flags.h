#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/command_line/arguments.h"
#include "server/daemon/settings.h"

namespace ringsynth {

// From the arguments, then from RINGSYNTH_* variables, then the defaults.
absl::StatusOr<Settings> ReadSettings(absl::Span<const std::string> words);

Options DaemonOptions();

}  // namespace ringsynth

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "server/daemon/settings.h"

namespace ringsynth {

// From the arguments, then from RINGSYNTH_* variables, then the defaults.
absl::StatusOr<Settings> ReadSettings(absl::Span<const std::string> arguments);

std::string FlagHelp();

}  // namespace ringsynth

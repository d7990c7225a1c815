#pragma once

#include "absl/status/status.h"
#include "server/daemon/settings.h"

namespace ringsynth {

// Starts, serves until SIGTERM or SIGINT, and drains. Call it before the
// process has a second thread.
absl::Status RunDaemon(const Settings& settings);

}  // namespace ringsynth

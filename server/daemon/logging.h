#pragma once

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace ringsynth {

// Sends spdlog's and gRPC's messages to stderr, one line each. Every message is
// escaped here, so no caller can forget to.
absl::Status SetUpLogging(absl::string_view format, absl::string_view level);

}  // namespace ringsynth

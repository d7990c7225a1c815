#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// The strategy as one C99 header, for a robot that is offline.
absl::Status ExportCHeader(Session& session);

// Fails for a strategy id that cannot stand in C.
absl::StatusOr<std::string> IncludeGuard(const std::string& id);

}  // namespace ringsynth::cli

#pragma once

#include "common/exports/source.h"

namespace ringsynth::exports {

// The strategy as one C99 header, for a robot that is offline.
absl::Status ExportCHeader(const Job& job);

// Fails for a strategy id that cannot stand in C.
absl::StatusOr<std::string> IncludeGuard(const std::string& id);

}  // namespace ringsynth::exports

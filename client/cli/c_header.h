#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// The strategy as one C99 header, for a robot that is offline.
absl::Status ExportCHeader(Session& session);

}  // namespace ringsynth::cli

#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// Why no ASYNC algorithm gathers from the starts, for any SAT solver.
absl::Status ExportDimacs(Session& session);

}  // namespace ringsynth::cli

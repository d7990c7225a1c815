// The paper's arena as the input of other tools.
#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

absl::Status ExportPgSolver(Session& session);
absl::Status ExportDot(Session& session);
absl::Status ExportTiga(Session& session);

}  // namespace ringsynth::cli

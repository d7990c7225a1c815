#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// An algorithm, a scheduler and the starts, as a model for Spin.
absl::Status ExportPromela(Session& session);

}  // namespace ringsynth::cli

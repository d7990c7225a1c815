// A strategy by observation, for other programs.
#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// CSV or JSON lines, a row for each observation.
absl::Status ExportTableByView(Session& session, bool as_csv);

absl::Status ExportRuleFile(Session& session);

absl::Status ExportCHeaderByView(Session& session, const v1::Problem& problem);

}  // namespace ringsynth::cli

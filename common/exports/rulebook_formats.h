// A strategy by observation, for other programs.
#pragma once

#include "common/exports/source.h"

namespace ringsynth::exports {

// CSV or JSON lines, a row for each observation.
absl::Status ExportTableByView(const Job& job, bool as_csv);

absl::Status ExportRuleFile(const Job& job);

absl::Status ExportCHeaderByView(const Job& job);

}  // namespace ringsynth::exports

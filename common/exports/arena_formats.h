// The paper's arena as the input of other tools.
#pragma once

#include "common/exports/source.h"

namespace ringsynth::exports {

absl::Status ExportPgSolver(const Job& job);
absl::Status ExportDot(const Job& job);
absl::Status ExportTiga(const Job& job);

}  // namespace ringsynth::exports

// The strategy's table as text, a line a class.
#pragma once

#include "absl/functional/function_ref.h"
#include "common/exports/source.h"

namespace ringsynth::exports {

absl::Status ExportJsonLines(const Job& job);
absl::Status ExportCsv(const Job& job);

// Streams the table of the job's problem. After each chunk it writes what
// `format` appended to the text.
absl::Status ExportTable(
    const Job& job,
    absl::FunctionRef<absl::Status(const v1::ExportStrategyResponse&,
                                   std::string& text)>
        format,
    bool rule_file = false);

}  // namespace ringsynth::exports

// The strategy's table as text, a line a class.
#pragma once

#include "absl/functional/function_ref.h"
#include "client/cli/session.h"

namespace ringsynth::cli {

absl::Status ExportJsonLines(Session& session);
absl::Status ExportCsv(Session& session);

// Streams the table of the problem that the arguments name. After each chunk
// it prints what `format` appended to the text.
absl::Status ExportTable(
    Session& session,
    absl::FunctionRef<absl::Status(const v1::ExportStrategyResponse&,
                                   std::string& text)>
        format,
    bool rule_file = false);

}  // namespace ringsynth::cli

#include "client/cli/command.h"
#include "client/cli/problem_options.h"
#include "client/cli/table_formats.h"
#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth::cli {
namespace {

struct ExportFormat {
  absl::string_view name;
  absl::Status (*write)(Session& session);
};

constexpr ExportFormat kExportFormats[] = {
    {"jsonl", ExportJsonLines},
    {"csv", ExportCsv},
};

absl::StatusOr<Exit> RunExport(Session& session) {
  std::vector<absl::string_view> names;
  for (const ExportFormat& format : kExportFormats)
    names.push_back(format.name);
  const std::string name =
      session.arguments().Get("--format").value_or("jsonl");
  ASSIGN_OR_RETURN(const int chosen, In("--format", ParseName(name, names)));
  if (session.arguments().Has("--json") && names[chosen] != "jsonl") {
    return BadInput("--json does not go with --format ", names[chosen]);
  }
  RETURN_IF_ERROR(kExportFormats[chosen].write(session));
  return Exit::kDone;
}

}  // namespace

Command ExportCommand() {
  return {.name = "export",
          .summary = "Write a strategy in a format for other programs.",
          .synopsis = "-k K -n N [--format FORMAT]",
          .examples = R"(  ringsynth export -k 4 -n 9 --format jsonl
  ringsynth export -k 4 -n 9 --scheduler ssync --format csv -o table.csv
)",
          .options = StrategyOptions() +
                     Options{{"--format", "FORMAT", "jsonl (default) or csv."}},
          .run = RunExport};
}

}  // namespace ringsynth::cli

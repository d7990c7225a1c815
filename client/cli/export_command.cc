#include "client/cli/algorithm_options.h"
#include "client/cli/arena_formats.h"
#include "client/cli/c_header.h"
#include "client/cli/command.h"
#include "client/cli/dimacs_format.h"
#include "client/cli/problem_options.h"
#include "client/cli/promela_format.h"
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
    {"promela", ExportPromela},
    {"dimacs", ExportDimacs},
    {"c", ExportCHeader},
    // The arena, unsolved.
    {"pgsolver", ExportPgSolver},
    {"dot", ExportDot},
    {"tiga", ExportTiga},
};

std::vector<absl::string_view> FormatNames() {
  std::vector<absl::string_view> names;
  for (const ExportFormat& format : kExportFormats)
    names.push_back(format.name);
  return names;
}

absl::StatusOr<Exit> RunExport(Session& session) {
  const std::vector<absl::string_view> names = FormatNames();
  const std::string name =
      session.arguments().Get("--format").value_or("jsonl");
  ASSIGN_OR_RETURN(const int chosen, In("--format", ParseName(name, names)));
  if (session.arguments().Has("--json") && names[chosen] != "jsonl") {
    return BadInput("--json does not go with --format ", names[chosen]);
  }
  if (names[chosen] != "promela" && NamesAlgorithm(session.arguments())) {
    return BadInput("only --format promela takes an algorithm");
  }
  RETURN_IF_ERROR(kExportFormats[chosen].write(session));
  return Exit::kDone;
}

}  // namespace

Command ExportCommand() {
  return {
      .name = "export",
      .summary = "Write a strategy in a format for other programs.",
      .synopsis = "-k K -n N [--format FORMAT] [FILE]",
      .examples = R"(  ringsynth export -k 4 -n 9 --format jsonl
  ringsynth export -k 4 -n 9 --scheduler ssync --format csv -o table.csv
  ringsynth export -k 3 -n 10 --scheduler async --format promela paper.rules
  ringsynth export -k 3 -n 6 --format dot | dot -Tsvg > arena.svg
  ringsynth export -k 4 -n 7 --scheduler async --start 0,0,0,3 --format dimacs
)",
      .options =
          StrategyOptions() +
          Options{
              {.name = "--format",
               .placeholder = "FORMAT",
               .help =
                   "jsonl (default), csv, c or promela; the arena as "
                   "pgsolver, dot or tiga; an async impossibility as dimacs.",
               .choices = FormatNames()}} +
          AlgorithmOptions(),
      .run = RunExport,
      .most_operands = 1};
}

}  // namespace ringsynth::cli

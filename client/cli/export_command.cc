#include <iostream>

#include "absl/strings/match.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/arena_formats.h"
#include "client/cli/c_header.h"
#include "client/cli/command.h"
#include "client/cli/dimacs_format.h"
#include "client/cli/finality.h"
#include "client/cli/problem_options.h"
#include "client/cli/promela_format.h"
#include "client/cli/rulebook_formats.h"
#include "client/cli/table_formats.h"
#include "common/base/status.h"
#include "common/ring/names.h"

namespace ringsynth::cli {
namespace {

enum class Content {
  kTable,    // Each row has its outlook.
  kProgram,  // It takes /* comments */.
  kRules,    // It takes # comments.
  kNoStrategy,
};

struct ExportFormat {
  absl::string_view name;
  absl::Status (*write)(Session& session);
  Content content = Content::kNoStrategy;
};

constexpr ExportFormat kExportFormats[] = {
    {"jsonl", ExportJsonLines, Content::kTable},
    {"csv", ExportCsv, Content::kTable},
    {"promela", ExportPromela, Content::kProgram},
    {"dimacs", ExportDimacs},
    {"c", ExportCHeader, Content::kProgram},
    {"rules", ExportRuleFile, Content::kRules},
    // The arena, unsolved.
    {"pgsolver", ExportPgSolver},
    {"dot", ExportDot},
    {"tiga", ExportTiga},
};

absl::StatusOr<Finality> FinalityOfExport(Session& session, Content content) {
  const Arguments& arguments = session.arguments();
  if (content == Content::kNoStrategy || !arguments.operands().empty()) {
    return Finality();
  }
  v1::StartSet starts;
  ASSIGN_OR_RETURN(v1::Problem problem, ReadProblem(arguments, starts));
  ASSIGN_OR_RETURN(const v1::Algorithm algorithm, ReadAlgorithm(arguments));
  if (arguments.Has("--synthesized-for")) {
    problem.set_scheduler(algorithm.synthesized().scheduler());
  }
  return AskFinality(session, problem);
}

std::vector<absl::string_view> FormatNames() {
  std::vector<absl::string_view> names;
  for (const ExportFormat& format : kExportFormats)
    names.push_back(format.name);
  return names;
}

const char* UsualFormat(const Arguments& arguments) {
  const absl::StatusOr<v1::Problem> problem = ReadProblem(arguments);
  return problem.ok() && ByObservation(*problem) && !arguments.Has("--json") &&
                 absl::EndsWithIgnoreCase(
                     arguments.Get("--output").value_or(""), ".rules")
             ? "rules"
             : "jsonl";
}

absl::StatusOr<Exit> RunExport(Session& session) {
  const std::vector<absl::string_view> names = FormatNames();
  const std::string name = session.arguments()
                               .Get("--format")
                               .value_or(UsualFormat(session.arguments()));
  ASSIGN_OR_RETURN(const int chosen, In("--format", ParseName(name, names)));
  if (session.arguments().Has("--json") && names[chosen] != "jsonl") {
    return BadInput("--json does not go with --format ", names[chosen]);
  }
  if (names[chosen] != "promela" && NamesAlgorithm(session.arguments())) {
    return BadInput("only --format promela takes an algorithm");
  }
  const ExportFormat& format = kExportFormats[chosen];
  ASSIGN_OR_RETURN(const Finality finality,
                   FinalityOfExport(session, format.content));
  if (finality.partial() && format.content == Content::kProgram) {
    session.out() << "/* Not final: " << finality.Extent()
                  << ".\n * Where this strategy fails, another may not. */\n";
  }
  if (finality.partial() && format.content == Content::kRules)
    session.out() << "# Not final: " << finality.Extent() << ".\n";
  RETURN_IF_ERROR(format.write(session));
  std::cerr << finality.Line();
  return finality.exit();
}

}  // namespace

Command ExportCommand() {
  return {
      .name = "export",
      .summary = "Write a strategy in a format for other programs.",
      .synopsis = "-k K -n N [--format FORMAT] [FILE]",
      .examples = R"(  ringsynth export -k 4 -n 9 --format jsonl
  ringsynth export -k 4 -n 9 --scheduler ssync -o table.csv
  ringsynth export -k 3 -n 10 --scheduler async --format promela paper.rules
  ringsynth export -k 3 -n 6 --format dot | dot -Tsvg > arena.svg
  ringsynth export -k 4 -n 7 --scheduler async --start 0,0,0,3 --format dimacs
  ringsynth export --start 0,0,3:aab --task explore --visibility 1 --colours 2 --format rules
)",
      .options =
          StrategyOptions() +
          Options{
              {.name = "--format",
               .placeholder = "FORMAT",
               .help =
                   "jsonl (default), csv, c or promela; in another model, "
                   "rules; the arena as "
                   "pgsolver, dot or tiga; a search's impossibility as dimacs.",
               .choices = FormatNames()}} +
          AlgorithmOptions(),
      .run = RunExport,
      .most_operands = 1};
}

}  // namespace ringsynth::cli

#include <iostream>

#include "absl/strings/match.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/command.h"
#include "client/cli/finality.h"
#include "client/cli/problem_options.h"
#include "client/cli/promela_format.h"
#include "client/cli/session_source.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/exports/exports.h"
#include "common/ring/names.h"

namespace ringsynth::cli {
namespace {

using exports::Content;

constexpr absl::string_view kExportFormats[] = {"jsonl",    "csv", "promela",
                                                "dimacs",   "c",   "rules",
                                                "pgsolver", "dot", "tiga"};

std::string PinnedId(const Arguments& arguments) {
  return arguments.Get("--strategy-id").value_or("");
}

absl::StatusOr<Finality> WritePromela(Session& session) {
  const Arguments& arguments = session.arguments();
  Finality finality;
  if (arguments.operands().empty()) {
    v1::StartSet starts;
    ASSIGN_OR_RETURN(v1::Problem problem, ReadProblem(arguments, starts));
    ASSIGN_OR_RETURN(const v1::Algorithm algorithm, ReadAlgorithm(arguments));
    if (arguments.Has("--synthesized-for"))
      problem.set_scheduler(algorithm.synthesized().scheduler());
    SessionSource source(session);
    ASSIGN_OR_RETURN(
        finality, exports::AskFinality(source, problem, PinnedId(arguments)));
  }
  session.out() << exports::Caveat(finality, Content::kProgram);
  RETURN_IF_ERROR(ExportPromela(session));
  return finality;
}

absl::StatusOr<v1::Problem> ReadRefutedProblem(const Arguments& arguments) {
  if (arguments.Has("--strategy-id"))
    return BadInput("--strategy-id does not go with --format dimacs");
  v1::StartSet starts;
  ASSIGN_OR_RETURN(v1::Problem problem, ReadProblem(arguments, starts));
  SearchForSet(starts, problem);
  if (problem.has_starts()) return problem;
  return ReadProblem(arguments);  // If --start was given, it says why not.
}

absl::StatusOr<Finality> WriteExport(Session& session, absl::string_view name) {
  const Arguments& arguments = session.arguments();
  if (NamesAlgorithm(arguments))
    return BadInput("only --format promela takes an algorithm");
  ASSIGN_OR_RETURN(const exports::Format format, exports::FormatNamed(name));
  ASSIGN_OR_RETURN(const v1::Problem problem,
                   format.content == Content::kEvidence
                       ? ReadRefutedProblem(arguments)
                       : ReadProblem(arguments));
  const bool arena = format.content == Content::kArena;
  if (arena && arguments.Has("--strategy-id"))
    return BadInput("--strategy-id does not go with an arena, which has none");
  const auto print = [&](const std::string& text) {
    if (session.out() << text) return absl::OkStatus();
    return FileError("write", arena                   ? "the arena"
                              : format.has_strategy() ? "the table"
                                                      : "the formula");
  };
  SessionSource source(session);
  return exports::Export(format, {source, problem, PinnedId(arguments), print});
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
  const std::string name = session.arguments()
                               .Get("--format")
                               .value_or(UsualFormat(session.arguments()));
  ASSIGN_OR_RETURN(const int chosen,
                   In("--format", ParseName(name, kExportFormats)));
  const absl::string_view format = kExportFormats[chosen];
  if (session.arguments().Has("--json") && format != "jsonl") {
    return BadInput("--json does not go with --format ", format);
  }
  ASSIGN_OR_RETURN(const Finality finality, format == "promela"
                                                ? WritePromela(session)
                                                : WriteExport(session, format));
  std::cerr << finality.Line();
  return ExitFor(finality);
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
               .choices = {std::begin(kExportFormats),
                           std::end(kExportFormats)}}} +
          AlgorithmOptions(),
      .run = RunExport,
      .most_operands = 1};
}

}  // namespace ringsynth::cli

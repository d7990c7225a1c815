#include <unistd.h>

#include <iostream>

#include "client/cli/algorithm_options.h"
#include "client/cli/conclusion.h"
#include "client/cli/progress_bar.h"
#include "client/cli/solve_notice.h"
#include "common/base/file.h"
#include "common/model/names.h"

namespace ringsynth::cli {
namespace {

constexpr absl::string_view kExportFormats[] = {"jsonl",    "csv", "promela",
                                                "dimacs",   "c",   "rules",
                                                "pgsolver", "dot", "tiga"};

// Writes the pieces of a file. The first brings the conclusion.
class Copier {
 public:
  explicit Copier(Session& session) : session_(session) {}

  template <typename Piece>
  absl::Status Take(const Piece& piece) {
    if (!conclusion_ && !piece.has_conclusion()) return ServerIsOlder();
    if (!conclusion_) conclusion_ = piece.conclusion();
    if (session_.out() << piece.text()) return absl::OkStatus();
    return FileError("write", "the export");
  }

  absl::StatusOr<v1::Conclusion> End(const absl::Status& status) const {
    if (absl::IsUnimplemented(status)) return ServerIsOlder();
    RETURN_IF_ERROR(status);
    if (conclusion_) return *conclusion_;
    return absl::DataLossError("the server sent no file");
  }

 private:
  Session& session_;
  std::optional<v1::Conclusion> conclusion_;
};

absl::StatusOr<v1::Conclusion> WritePromela(Session& session) {
  v1::ExportPromelaRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(),
                   ReadProblem(session.arguments()));
  RETURN_IF_ERROR(ReadExamination(session.arguments(), request));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  Copier copier(session);
  return copier.End(client.ExportPromela(
      std::move(request),
      [&](const auto& piece) { return copier.Take(piece); }));
}

absl::StatusOr<v1::Conclusion> WriteFile(Session& session,
                                         absl::string_view format) {
  const Arguments& arguments = session.arguments();
  if (arguments.Has("--synthesized-for"))
    return BadInput("--synthesized-for goes with --format promela only");
  if (arguments.Has("--strategy-id") &&
      (format == "dimacs" || format == "pgsolver" || format == "dot" ||
       format == "tiga")) {
    return BadInput("--strategy-id does not go with --format ", format,
                    ", which has no strategy");
  }
  ASSIGN_OR_RETURN(auto request, ReadRequest<v1::ExportFileRequest>(
                                     arguments, Places::kAreStarts));
  request.set_format(std::string(format));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  const SolveNotice notice(client, request);
  ProgressBar bar;
  const bool on_screen = isatty(STDOUT_FILENO) && !arguments.Has("--output");
  Copier copier(session);
  return copier.End(client.ExportFile(request, [&](const v1::FilePiece& piece) {
    if (piece.has_progress() && !on_screen) bar.Show(piece.progress());
    return copier.Take(piece);
  }));
}

absl::StatusOr<Exit> RunExport(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(
      const int chosen,
      In("--format", ParseName(arguments.Get("--format").value_or("jsonl"),
                               kExportFormats)));
  const absl::string_view format = kExportFormats[chosen];
  if (arguments.Has("--json") && format != "jsonl") {
    return BadInput("--json does not go with --format ", format);
  }
  ASSIGN_OR_RETURN(
      const v1::Conclusion conclusion,
      format == "promela" ? WritePromela(session) : WriteFile(session, format));
  // The file is what was asked for, so all else goes beside it.
  if (conclusion.verdict() == v1::Conclusion::VERDICT_IMPOSSIBLE &&
      !conclusion.text().empty()) {
    std::cerr << "No algorithm serves all these starts; ";
  }
  PrintReason(conclusion, std::cerr);
  PrintFinality(conclusion, std::cerr);
  if (!conclusion.final()) return Exit::kNoAnswer;
  return conclusion.verdict() == v1::Conclusion::VERDICT_FAILS ? Exit::kRefuted
                                                               : Exit::kDone;
}

}  // namespace

Command ExportCommand() {
  return {
      .name = "export",
      .summary =
          "Write the strategy, or a FILE, in a format for other programs.",
      .synopsis = "-k K -n N [--format FORMAT] [FILE]",
      .examples = R"(  ringsynth export -k 4 -n 9 --format jsonl
  ringsynth export -k 4 -n 9 --scheduler ssync -o table.csv
  ringsynth export -k 3 -n 10 --scheduler async --format promela paper.rules
  ringsynth export paper.rules -n 1000 -o strategy.h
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
                   "For an algorithm: jsonl (default), csv, c, promela, or in "
                   "other models rules. For the game graph: pgsolver, dot or "
                   "tiga. For evidence that no algorithm exists: dimacs.",
               .choices = {std::begin(kExportFormats),
                           std::end(kExportFormats)}}} +
          AlgorithmOptions(),
      .run = RunExport,
      .most_operands = 1};
}

}  // namespace ringsynth::cli

#include "client/cli/table_formats.h"

#include <unistd.h>

#include "absl/strings/str_join.h"
#include "client/cli/json.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "client/cli/rulebook_formats.h"
#include "common/base/status.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

absl::Status AppendMoves(const v1::StrategyRow& row, absl::string_view between,
                         std::string& text) {
  for (int i = 0; i < row.moves_size(); ++i) {
    ASSIGN_OR_RETURN(const Move move, FromWire(row.moves(i)));
    absl::StrAppend(&text, i > 0 ? between : "", Name(move));
  }
  return absl::OkStatus();
}

// By hand, as ToJson would print it: tables have millions of rows. The last two
// fields say something only under ASYNC, or of the table-free strategy.
absl::Status AppendJsonLine(const v1::StrategyRow& row, bool async,
                            std::string& text) {
  ASSIGN_OR_RETURN(const Symmetry symmetry, FromWire(row.symmetry()));
  absl::StrAppend(&text, R"({"gaps":[)", absl::StrJoin(row.gaps(), ","),
                  R"(],"symmetry":")", Name(symmetry), R"(","gatherable":)",
                  row.gatherable() ? "true" : "false", R"(,"cost":)",
                  row.has_cost() ? absl::StrCat(row.cost()) : "null",
                  R"(,"moves":[")");
  RETURN_IF_ERROR(AppendMoves(row, R"(",")", text));
  text += "\"]";
  if (async) {
    absl::StrAppend(
        &text, R"(,"outlook":")", Word(row.outlook()), R"(","ssync_cost":)",
        row.has_ssync_cost() ? absl::StrCat(row.ssync_cost()) : "null");
  }
  text += "}\n";
  return absl::OkStatus();
}

// The brackets keep a spreadsheet from reading -1,2,6 as a formula.
absl::Status AppendCsvLine(const v1::StrategyRow& row, bool async,
                           std::string& text) {
  ASSIGN_OR_RETURN(const Symmetry symmetry, FromWire(row.symmetry()));
  absl::StrAppend(&text, "\"", FormatTuple(row.gaps()), "\",", Name(symmetry),
                  row.gatherable() ? ",true," : ",false,",
                  row.has_cost() ? absl::StrCat(row.cost()) : "", ",");
  RETURN_IF_ERROR(AppendMoves(row, " ", text));
  if (async) {
    absl::StrAppend(&text, ",", Word(row.outlook()), ",",
                    row.has_ssync_cost() ? absl::StrCat(row.ssync_cost()) : "");
  }
  text += "\n";
  return absl::OkStatus();
}

absl::Status ExportLines(Session& session, bool with_header,
                         absl::Status (*append)(const v1::StrategyRow&, bool,
                                                std::string&)) {
  ASSIGN_OR_RETURN(const v1::Problem problem, ReadProblem(session.arguments()));
  if (ByObservation(problem))
    return ExportTableByView(session, /*as_csv=*/with_header);
  return ExportTable(session, [&](const auto& chunk, std::string& text) {
    const bool async = problem.scheduler() == v1::SCHEDULER_ASYNC ||
                       IsTableFree(chunk.strategy_id());
    if (std::exchange(with_header, false)) {
      absl::StrAppend(&text, "gaps,symmetry,gatherable,cost,moves",
                      async ? ",outlook,ssync_cost\n" : "\n");
    }
    for (const v1::StrategyRow& row : chunk.rows())
      RETURN_IF_ERROR(append(row, async, text));
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status ExportJsonLines(Session& session) {
  return ExportLines(session, /*with_header=*/false, AppendJsonLine);
}

absl::Status ExportCsv(Session& session) {
  return ExportLines(session, /*with_header=*/true, AppendCsvLine);
}

absl::Status ExportTable(
    Session& session,
    absl::FunctionRef<absl::Status(const v1::ExportStrategyResponse&,
                                   std::string& text)>
        format,
    bool rule_file) {
  const Arguments& arguments = session.arguments();
  v1::ExportStrategyRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  request.set_rule_file(rule_file);
  ASSIGN_OR_RETURN(const Client client, session.Connect());

  ProgressBar bar;
  const bool rows_on_screen =
      isatty(STDOUT_FILENO) && !arguments.Has("--output");
  int64_t rows = 0;
  std::string text;
  return client.ExportStrategy(request, [&](const auto& chunk) {
    text.clear();
    RETURN_IF_ERROR(format(chunk, text));
    if (!(session.out() << text)) return FileError("write", "the table");
    if (!rows_on_screen)
      bar.Show("export", rows += chunk.rows_size() + chunk.rules_size(),
               chunk.classes());
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::cli

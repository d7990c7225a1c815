#include "common/exports/table_formats.h"

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/exports/rulebook_formats.h"
#include "common/messages/problem_text.h"
#include "common/messages/starts.h"
#include "common/messages/word.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {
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

absl::Status ExportLines(const Job& job, bool with_header,
                         absl::Status (*append)(const v1::StrategyRow&, bool,
                                                std::string&)) {
  const v1::Problem& problem = job.problem;
  if (ByObservation(problem))
    return ExportTableByView(job, /*as_csv=*/with_header);
  return ExportTable(job, [&](const auto& chunk, std::string& text) {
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

absl::Status ExportJsonLines(const Job& job) {
  return ExportLines(job, /*with_header=*/false, AppendJsonLine);
}

absl::Status ExportCsv(const Job& job) {
  return ExportLines(job, /*with_header=*/true, AppendCsvLine);
}

absl::Status ExportTable(
    const Job& job,
    absl::FunctionRef<absl::Status(const v1::ExportStrategyResponse&,
                                   std::string& text)>
        format,
    bool rule_file) {
  v1::ExportStrategyRequest request;
  *request.mutable_problem() = job.problem;
  request.set_strategy_id(job.strategy_id);
  request.set_rule_file(rule_file);
  std::string text;
  return job.source.ExportStrategy(request, [&](const auto& chunk) {
    text.clear();
    RETURN_IF_ERROR(format(chunk, text));
    return job.write(text);
  });
}

}  // namespace ringsynth::exports

#include "common/exports/exports.h"

#include "common/base/status.h"
#include "common/exports/arena_formats.h"
#include "common/exports/c_header.h"
#include "common/exports/rulebook_formats.h"
#include "common/exports/table_formats.h"
#include "common/ring/names.h"

namespace ringsynth::exports {
namespace {

absl::Status ExportDimacs(const Job& job) {
  v1::ExportEvidenceRequest request;
  *request.mutable_problem() = job.problem;
  return job.source.ExportEvidence(
      request, [&](const auto& piece) { return job.write(piece.text()); });
}

constexpr Format kFormats[] = {
    {"jsonl", Content::kTable, ExportJsonLines},
    {"csv", Content::kTable, ExportCsv},
    {"c", Content::kProgram, ExportCHeader},
    {"rules", Content::kRules, ExportRuleFile},
    {"pgsolver", Content::kArena, ExportPgSolver},
    {"dot", Content::kArena, ExportDot},
    {"tiga", Content::kArena, ExportTiga},
    {"dimacs", Content::kEvidence, ExportDimacs},
};

}  // namespace

absl::StatusOr<Format> FormatNamed(absl::string_view name) {
  std::vector<absl::string_view> names;
  for (const Format& format : kFormats) names.push_back(format.name);
  ASSIGN_OR_RETURN(const int index, ParseName(name, names));
  return kFormats[index];
}

std::string Caveat(const Finality& finality, Content content) {
  if (!finality.partial()) return "";
  switch (content) {
    case Content::kProgram:
      return absl::StrCat(
          "/* Not final: ", finality.Extent(),
          ".\n * Where this strategy fails, another may not. */\n");
    case Content::kRules:
      return absl::StrCat("# Not final: ", finality.Extent(), ".\n");
    case Content::kTable:
    case Content::kArena:
    case Content::kEvidence:
      break;
  }
  return "";
}

absl::StatusOr<Finality> Export(const Format& format, const Job& job) {
  Finality finality;
  if (format.has_strategy()) {
    ASSIGN_OR_RETURN(finality,
                     AskFinality(job.source, job.problem, job.strategy_id));
  }
  RETURN_IF_ERROR(job.write(Caveat(finality, format.content)));
  RETURN_IF_ERROR(format.write(job));
  return finality;
}

}  // namespace ringsynth::exports

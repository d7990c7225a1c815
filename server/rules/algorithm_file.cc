#include "server/rules/algorithm_file.h"

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/rules/parser.h"

namespace ringsynth::rules {
namespace {

// The first line that is neither blank nor a comment.
absl::string_view FirstStatement(absl::string_view text) {
  for (text = Trimmed(text);
       absl::StartsWith(text, "#") || absl::StartsWith(text, "//");) {
    text = Trimmed(absl::ClippedSubstr(text, text.find('\n')));
  }
  return text.substr(0, text.find('\n'));
}

// Empty for a rule file.
std::optional<TableFormat> FormatOf(const Source& source) {
  const absl::string_view first = FirstStatement(source.text());
  const auto named = [&](absl::string_view extension) {
    return absl::EndsWithIgnoreCase(source.name(), extension);
  };
  if (absl::StartsWith(first, "{")) return TableFormat::kJsonl;
  if (HasCsvHeader(source)) return TableFormat::kCsv;
  if (absl::StartsWithIgnoreCase(first, "robots")) return std::nullopt;
  if (named(".csv") || named(".tsv")) return TableFormat::kCsv;
  if (named(".jsonl") || named(".json") || absl::StartsWith(first, "[")) {
    return TableFormat::kJsonl;
  }
  return std::nullopt;
}

}  // namespace

absl::Status CheckFileSize(int64_t bytes) {
  if (bytes <= kMaxFileBytes) return absl::OkStatus();
  return BadInput("the file is larger than the limit of ",
                  FormatBytes(kMaxFileBytes));
}

absl::Status CheckAlgorithmRobots(Ring ring) {
  if (ring.robots <= kMaxAlgorithmRobots) return absl::OkStatus();
  return OverLimit("robots (k) is ", ring.robots,
                   "; the limit for verification is ", kMaxAlgorithmRobots);
}

absl::StatusOr<AlgorithmFile> ReadAlgorithmFile(absl::string_view name,
                                                std::string bytes, Ring ring,
                                                const Limits& limits) {
  RETURN_IF_ERROR(CheckAlgorithmRobots(ring));
  RETURN_IF_ERROR(CheckFileSize(std::ssize(bytes)));
  ASSIGN_OR_RETURN(Source source, Source::Decode(name, std::move(bytes)));
  if (const std::optional<TableFormat> format = FormatOf(source)) {
    ASSIGN_OR_RETURN(Table table, Table::Read(source, *format, ring, limits));
    return AlgorithmFile(std::move(table));
  }
  ASSIGN_OR_RETURN(RuleSet set, ParseRules(std::move(source)));
  if (set.header.robots != ring.robots) {
    return BadInput(set.source->name(), " is for ",
                    Counted(set.header.robots, "robot"), ", but robots (k) is ",
                    ring.robots);
  }
  return AlgorithmFile(std::move(set));
}

}  // namespace ringsynth::rules

// The files of ExportFile. Promela is not among them: it is the verifier's.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "server/explain/arena.h"
#include "server/rules/syntax.h"
#include "server/solution/observation_table.h"

namespace ringsynth::exports {

enum class Format { kJsonl, kCsv, kC, kRules, kPgSolver, kDot, kTiga, kDimacs };

inline constexpr absl::string_view kFormatNames[] = {
    "jsonl", "csv", "c", "rules", "pgsolver", "dot", "tiga", "dimacs"};

// One export.
struct Job {
  const Problem& problem;
  std::string strategy_id;
  // Returns an error to end the export with it.
  absl::FunctionRef<absl::Status(absl::string_view)> write;
  // Is told the rows so far, and in all.
  absl::FunctionRef<void(int64_t, int64_t)> report;
};

// Visits each class in order of name, with the table's choice, until a visit
// fails.
absl::Status ForEachRow(
    Ring ring, const ClassTable& table,
    absl::FunctionRef<absl::Status(const ConfigClass&, const Choice&)> visit);

// The move of each robot of the class's name.
std::vector<Move> MovesOfRobots(const ConfigClass& of, const Choice& choice);

// The first lines of a rule file, with semicolons between them.
std::string ModelCell(const Problem& problem);

// As kJsonl or kCsv.
absl::Status WriteLines(const Job& job, const ClassTable& table, Format format);
absl::Status WriteLines(const Job& job, absl::Span<const ObservationRule> rules,
                        absl::string_view start_lines, Format format);

// C headers: with a table, or as code.
absl::Status WriteHeader(const Job& job, const ClassTable& table);
absl::Status WriteHeader(const Job& job,
                         absl::Span<const ObservationRule> rules);
absl::Status WriteHeader(const Job& job, const rules::RuleSet& set);
// The problem is that of the strategy's key.
absl::Status WriteTableFreeHeader(const Job& job);

// As kPgSolver, kDot or kTiga.
absl::Status WriteArena(const Job& job, const explain::Arena& arena,
                        Format format);

}  // namespace ringsynth::exports

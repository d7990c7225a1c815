#include "server/rpc/export_handlers.h"

#include "common/base/advice.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/tuple.h"
#include "server/exports/exports.h"
#include "server/rpc/observation_messages.h"
#include "server/rpc/pieces.h"
#include "server/rules/graph_lines.h"
#include "server/rules/printer.h"
#include "server/serving/priority.h"
#include "server/serving/verification.h"

namespace ringsynth::handlers {
namespace {

using exports::Format;

// At most six bytes a robot, so a chunk stays under 1 MiB.
constexpr int kRobotsInAChunk = 1 << 15;
// With at most 85 nodes in sight, a chunk stays under 2 MiB.
constexpr int kRulesInAChunk = 512;
// Gaps and edges.
constexpr int kItemsInAnArenaChunk = 1 << 15;

// The algorithm of one call, in the forms that exports take.
class Exported {
 public:
  // The references must outlive this.
  static absl::StatusOr<Exported> Of(Backend& backend, const Call& call,
                                     const Resolved& asked, Format format) {
    if (format == Format::kRules && !asked.resolution().key.by_observation()) {
      return Advised(BadInput("in the paper's model the strategy is a table"),
                     {.before = ", not a rule file; ",
                      .options = {"--format", "csv"},
                      .after = " writes it"});
    }
    ASSIGN_OR_RETURN(ServedStrategy strategy, asked.WithAlgorithm());
    ASSIGN_OR_RETURN(Summarized summarized,
                     Summarized::Of(backend, call, asked, strategy));
    return Exported{backend, call, asked, std::move(strategy),
                    std::move(summarized.conclusion)};
  }

  const Problem& problem() const { return strategy.key().problem; }

  // No solve has held a table-free ring to the limits.
  absl::Status AdmitListing() const {
    const int64_t most =
        std::min(backend.cache().limits().states, kMostClasses);
    if (strategy.key().solved() ||
        CountClasses(problem().ring).value_or(INT64_MAX) <= most) {
      return absl::OkStatus();
    }
    return Advised(
        OverLimit("a table would have ", DescribeClasses(problem().ring),
                  "; the limit is ", FormatCount(most), " (--max-classes)"),
        {.before = ". The C header (",
         .options = {"--format", "c"},
         .after = ") needs none"});
  }

  absl::StatusOr<std::vector<ObservationRule>> Rules() const {
    if (const ObservationTable* table = strategy.observations())
      return std::vector(table->rules().begin(), table->rules().end());
    const StartSet& starts = problem().starts;
    absl::StatusOr<std::vector<ObservationRule>> rules;
    RETURN_IF_ERROR(backend.RunJob(call, [&] {
      rules = Verification(backend.sources(), asked.question(),
                           {starts.kind(), starts.Listed()},
                           backend.JobLimits(call))
                  .Tabulate(problem());
      return rules.status();
    }));
    return rules;
  }

  // Those that Rules() is for.
  std::string StartLines() const {
    if (const ObservationTable* table = strategy.observations())
      return table->StartLines();
    const StartSet& starts = problem().starts;
    if (starts.named()) return absl::StrCat("start ", Name(starts.kind()));
    if (starts.listed() && !problem().model.graph.is_ring())
      return rules::LinesOfNodes("start", starts.Listed(), problem().Graphs());
    std::string lines;
    for (const auto& [gaps, lights, nodes, graph] : starts.Listed())
      absl::StrAppend(&lines, "start ", FormatTuple(gaps),
                      lights.empty() ? "" : " lights ", Letters(lights), "\n");
    if (starts.listed()) return lines;
    const rules::RuleSet* const claim = strategy.file()->claim();
    if (claim == nullptr) return "";
    const rules::RuleSet::Header& header = claim->header;
    return rules::Print(
        rules::RuleSet{.header = {.starts = header.starts,
                                  .non_starts = header.non_starts,
                                  .start_kind = header.start_kind,
                                  .formations = header.formations,
                                  .non_formations = header.non_formations}});
  }

  absl::StatusOr<std::string> RuleFile() const {
    if (const rules::AlgorithmFile* file = strategy.file()) {
      if (file->rules()) return std::string(file->rules()->source->text());
      return BadInput("the file is a table; export it as csv, jsonl or c");
    }
    absl::StatusOr<std::string> text;
    RETURN_IF_ERROR(backend.RunJob(call, [&] {
      return (text = strategy.observations()->ToRuleFile(call.stop)).status();
    }));
    return text;
  }

  Backend& backend;
  const Call& call;
  const Resolved& asked;
  ServedStrategy strategy;
  v1::Conclusion conclusion;
};

absl::Status Sent(bool written) {
  return written ? absl::OkStatus() : absl::CancelledError("cancelled");
}

absl::Status SendRows(const Exported& exported,
                      v1::ExportStrategyResponse& chunk,
                      Writer<v1::ExportStrategyResponse> write) {
  const Problem& problem = exported.problem();
  chunk.set_classes(CountClasses(problem.ring).value());
  int64_t left = chunk.classes();
  const auto add = [&](const ConfigClass& of, const Choice& choice) {
    if (left % 64 == 0) GiveWay();
    FillRow(problem, of, choice, *chunk.add_rows());
    if (--left > 0 && chunk.rows_size() * problem.ring.robots < kRobotsInAChunk)
      return absl::OkStatus();
    const bool written = write(chunk);
    chunk.clear_rows();
    chunk.clear_conclusion();
    return Sent(written);
  };
  return exports::ForEachRow(problem.ring, *exported.strategy.classes(), add);
}

absl::Status SendRules(const Exported& exported,
                       v1::ExportStrategyResponse& chunk,
                       Writer<v1::ExportStrategyResponse> write) {
  ASSIGN_OR_RETURN(const auto rules, exported.Rules());
  const Model& model = exported.problem().model;
  chunk.set_classes(std::ssize(rules));
  chunk.set_model(exports::ModelCell(exported.problem()));
  for (int64_t left = chunk.classes(); const auto& [seen, action] : rules) {
    v1::ObservationRule& rule = *chunk.add_rules();
    *rule.mutable_observation() = ToWire(seen, model);
    PutMove(model, seen, action.move, rule);
    rule.set_light(LightToWire(action.light, model));
    if (--left > 0 && chunk.rules_size() < kRulesInAChunk) continue;
    RETURN_IF_ERROR(Sent(write(chunk)));
    chunk.clear_rules();
    chunk.clear_conclusion();
  }
  return absl::OkStatus();
}

absl::Status SendArena(const explain::Arena& arena,
                       Writer<v1::ExportArenaResponse> write) {
  v1::ExportArenaResponse chunk;
  chunk.set_classes(arena.classes());
  chunk.set_decisions(arena.vertices() - arena.classes());
  size_t items = 0;
  return Sent(arena.ForEachVertex([&](const explain::Arena::Vertex& vertex) {
    v1::ArenaVertex& message = *chunk.add_vertices();
    message.set_id(vertex.id);
    for (const int gap : vertex.rep.Gaps()) message.add_gaps(gap);
    for (const Move move : vertex.Moves()) message.add_moves(ToWire(move));
    for (const auto [to, cost] : vertex.edges) {
      v1::ArenaVertex::Edge& edge = *message.add_edges();
      edge.set_to(to);
      edge.set_cost(cost);
    }
    items += vertex.rep.ring().robots + vertex.edges.size();
    if (items < kItemsInAnArenaChunk && vertex.id + 1 < arena.vertices())
      return true;
    const bool written = write(chunk);
    chunk.clear_vertices();
    items = 0;
    return written;
  }));
}

using ArenaUser =
    absl::FunctionRef<absl::Status(const Problem&, const explain::Arena&)>;

absl::Status WithArena(Backend& backend, const Call& call,
                       const v1::Problem& problem, ArenaUser use) {
  ASSIGN_OR_RETURN(const Question question, QuestionOf(problem));
  ASSIGN_OR_RETURN(const SolutionKey key, ResolveGame(question));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto arena,
                     explain::Arena::Of(key.problem, call.stop));
    return use(key.problem, arena);
  });
}

using EvidenceUser =
    absl::FunctionRef<absl::Status(const SolutionKey&, const std::string&)>;

absl::Status WithEvidence(Backend& backend, const Call& call,
                          const v1::Problem& problem, EvidenceUser use) {
  ASSIGN_OR_RETURN(const Question question, QuestionOf(problem));
  ASSIGN_OR_RETURN(const SolutionKey key, ResolveSearch(question));
  Limits limits = backend.JobLimits(call);
  limits.memory_flag = "--job-memory";
  limits.work = backend.cache().synthesis_limits().work;
  limits.work_flag = backend.cache().synthesis_limits().work_flag;
  RETURN_IF_ERROR(AdmitSolve(key, backend.cache().limits(), limits).status());
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::string dimacs, EvidenceFor(key, limits));
    return use(key, dimacs);
  });
}

absl::Status WriteStrategy(const Exported& exported, Format format,
                           const exports::Job& job) {
  const ServedStrategy& strategy = exported.strategy;
  const bool in_c = format == Format::kC;
  if (format == Format::kRules) {
    ASSIGN_OR_RETURN(const std::string text, exported.RuleFile());
    // A user's file keeps its bytes, and so its id.
    return job.write(
        strategy.file() ? text : Caveat(exported.conclusion, "# ", "") + text);
  }
  if (in_c)
    RETURN_IF_ERROR(job.write(Caveat(exported.conclusion, "/* ", " */")));
  if (in_c && strategy.key().engine == Engine::kTableFree)
    return exports::WriteTableFreeHeader(job);
  if (in_c && strategy.file() != nullptr && strategy.file()->rules() != nullptr)
    return exports::WriteHeader(job, *strategy.file()->rules());
  if (const ClassTable* table = strategy.classes()) {
    RETURN_IF_ERROR(exported.AdmitListing());
    return RunAtLowPriority([&] {
      return in_c ? exports::WriteHeader(job, *table)
                  : exports::WriteLines(job, *table, format);
    });
  }
  ASSIGN_OR_RETURN(const auto rules, exported.Rules());
  return in_c ? exports::WriteHeader(job, rules)
              : exports::WriteLines(job, rules, exported.StartLines(), format);
}

}  // namespace

absl::Status ExportStrategy(Backend& backend, const Call& call,
                            const v1::ExportStrategyRequest& request,
                            Writer<v1::ExportStrategyResponse> write) {
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(
      const auto exported,
      Exported::Of(backend, call, asked,
                   request.rule_file() ? Format::kRules : Format::kJsonl));
  v1::ExportStrategyResponse chunk;
  chunk.set_strategy_id(exported.strategy.id());
  *chunk.mutable_conclusion() = exported.conclusion;
  if (request.rule_file()) {
    ASSIGN_OR_RETURN(*chunk.mutable_rule_file(), exported.RuleFile());
    return Sent(write(chunk));
  }
  if (exported.strategy.classes() == nullptr)
    return SendRules(exported, chunk, write);
  RETURN_IF_ERROR(exported.AdmitListing());
  return RunAtLowPriority([&] { return SendRows(exported, chunk, write); });
}

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write) {
  return WithArena(backend, call, request.problem(),
                   [&](const Problem& /*game*/, const explain::Arena& arena) {
                     return SendArena(arena, write);
                   });
}

absl::Status ExportEvidence(Backend& backend, const Call& call,
                            const v1::ExportEvidenceRequest& request,
                            Writer<v1::ExportEvidenceResponse> write) {
  return WithEvidence(backend, call, request.problem(),
                      [&](const SolutionKey& /*key*/, const std::string& text) {
                        return Pieces(write).End(text);
                      });
}

absl::Status ExportFile(Backend& backend, const Call& call,
                        const v1::ExportFileRequest& request,
                        Writer<v1::FilePiece> write) {
  ASSIGN_OR_RETURN(
      const int index,
      In("format",
         ParseName(request.format().empty() ? "jsonl" : request.format(),
                   exports::kFormatNames)));
  const auto format = static_cast<Format>(index);
  // A robot may fetch the header that is code. All else takes work.
  const absl::Status may_work = Require(call.role, Role::kSolve, "ExportFile");
  if (format != Format::kC) RETURN_IF_ERROR(may_work);
  Pieces pieces(write);
  const auto append = [&](absl::string_view text) {
    return pieces.Append(text);
  };
  const auto report = [&](int64_t done, int64_t total) {
    if (done % 64 != 0) return;
    GiveWay();
    v1::Progress& progress = *pieces.next().mutable_progress();
    progress.set_phase("export");
    progress.set_done(done);
    progress.set_total(total);
  };
  if (format >= Format::kPgSolver &&
      (request.has_file() || AlgorithmStore::IsId(request.strategy_id()))) {
    return BadInput("format ", exports::kFormatNames[index],
                    " is about the problem, so it does not go with a file");
  }
  if (format == Format::kDimacs) {
    return WithEvidence(backend, call, request.problem(),
                        [&](const SolutionKey& key, const std::string& text) {
                          *pieces.next().mutable_conclusion() =
                              OnStarts(key.problem, key.engine,
                                       Solvability::kImpossible);
                          return pieces.End(text);
                        });
  }
  if (format >= Format::kPgSolver) {
    return WithArena(
        backend, call, request.problem(),
        [&](const Problem& game, const explain::Arena& arena) -> absl::Status {
          *pieces.next().mutable_conclusion() =
              OnStarts(game, Engine::kExact, Solvability::kUndecided);
          RETURN_IF_ERROR(
              exports::WriteArena({game, "", append, report}, arena, format));
          return pieces.Flush();
        });
  }
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  if (asked.resolution().fallback) backend.cache().Find(asked.resolution().key);
  if (ServedStrategy::KeyFor(backend.sources(), asked.resolution()).engine !=
      Engine::kTableFree) {
    RETURN_IF_ERROR(may_work);
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const auto exported,
                   Exported::Of(backend, call, asked, format));
  *pieces.next().mutable_conclusion() = exported.conclusion;
  pieces.next().set_strategy_id(exported.strategy.id());
  RETURN_IF_ERROR(WriteStrategy(
      exported, format,
      {exported.problem(), exported.strategy.id(), append, report}));
  pieces.next().set_not_final(exported.conclusion.limit());
  return pieces.Flush();
}

}  // namespace ringsynth::handlers

#include "server/rpc/strategy_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/gathering/class_walk.h"
#include "server/rpc/rulebook_messages.h"
#include "server/rpc/summaries.h"
#include "server/serving/priority.h"
#include "server/solution/rulebook_text.h"
#include "server/synth/general/synthesis.h"
#include "server/synth/synthesis.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostReportedStarts = 10'000;
// At most six bytes a robot, so a chunk stays under 1 MiB.
constexpr int kRobotsInAChunk = 1 << 15;
constexpr size_t kEvidenceBytesInAPiece = 1 << 18;

absl::Status FillRow(const Solution& strategy, const ConfigClass& of,
                     v1::StrategyRow& row) {
  ASSIGN_OR_RETURN(const Choice choice, strategy.InClass(of));
  for (const int gap : of.rep().Gaps()) row.add_gaps(gap);
  row.set_symmetry(ToWire(of.symmetry()));
  PutOutlook(choice, row);
  PutSsyncCost(strategy.problem(), choice, row);
  for (int i = 0; i < of.rep().tower_count(); ++i) {
    row.mutable_moves()->Resize(row.moves_size() + of.rep().towers()[i].robots,
                                ToWire(choice.decision[i]));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Run>> ReportedStarts(
    const Problem& problem, const v1::SynthesizeRequest& request) {
  if (request.starts_size() > kMostReportedStarts) {
    return OverLimit("starts has ", FormatCount(request.starts_size()),
                     "; the limit is ", FormatCount(kMostReportedStarts));
  }
  std::vector<Run> starts;
  for (const v1::Configuration& message : request.starts()) {
    ASSIGN_OR_RETURN(Run start, In(absl::StrCat("starts[", starts.size(), "]"),
                                   RunFrom(problem, message)));
    starts.push_back(std::move(start));
  }
  return starts;
}

absl::Status Report(const Solution& solution, const Run& start,
                    v1::StrategyRow& row) {
  if (const auto* book = dynamic_cast<const Rulebook*>(&solution)) {
    FillStartRow(*book, start, row);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(
      const Configuration configuration,
      Configuration::FromPositions(start.ring, start.start.positions));
  return FillRow(solution, ConfigClass::Of(configuration), row);
}

absl::Status WriteRuleFile(const Rulebook& book, const StopCheck& stop,
                           Writer<v1::ExportStrategyResponse> write) {
  v1::ExportStrategyResponse response;
  response.set_strategy_id(book.id());
  ASSIGN_OR_RETURN(*response.mutable_rule_file(), ToRuleFile(book, stop));
  write(response);
  return absl::OkStatus();
}

absl::StatusOr<std::string> EvidenceFor(const Problem& problem,
                                        const Limits& limits) {
  if (!problem.by_observation()) return synth::Refute(problem, limits);
  ASSIGN_OR_RETURN(const auto question, QuestionOf(problem));
  return synth::general::Refute(question, limits);
}

// No solve has held the ring to the limits, or asked for the role.
absl::Status AdmitListing(const Call& call, Ring ring, const Limits& limits) {
  RETURN_IF_ERROR(Require(call.role, Role::kSolve, "listing every class"));
  const int64_t most = std::min(limits.states, kMostClasses);
  if (CountClasses(ring).value_or(INT64_MAX) <= most) return absl::OkStatus();
  return OverLimit("a table would have ", DescribeClasses(ring),
                   "; the limit is ", FormatCount(most),
                   " (--max-classes). The C header (--format c) needs none");
}

absl::Status WriteTable(const Solution& arena,
                        Writer<v1::ExportStrategyResponse> write) {
  const Ring ring = arena.problem().ring;
  v1::ExportStrategyResponse chunk;
  chunk.set_strategy_id(arena.id());
  chunk.set_classes(CountClasses(ring).value());
  int64_t rows_left = chunk.classes();
  absl::Status status;
  ForEachClass(ring, [&](const ConfigClass& of) {
    if (rows_left % 64 == 0) GiveWay();
    status = FillRow(arena, of, *chunk.add_rows());
    if (!status.ok()) return false;
    if (--rows_left == 0 ||
        chunk.rows_size() * ring.robots >= kRobotsInAChunk) {
      if (!write(chunk)) status = absl::CancelledError("cancelled");
      chunk.clear_rows();
    }
    return status.ok();
  });
  return status;
}

}  // namespace

absl::Status Synthesize(Backend& backend, const Call& call,
                        const v1::SynthesizeRequest& request,
                        Writer<v1::SynthesizeResponse> write) {
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  ASSIGN_OR_RETURN(const auto starts, ReportedStarts(problem, request));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());

  v1::SynthesizeResponse response;
  bool waited = false;
  const auto report = [&](const Progress& progress) {
    waited = true;
    response.mutable_progress()->set_phase(progress.phase);
    response.mutable_progress()->set_done(progress.done);
    response.mutable_progress()->set_total(progress.total);
    write(response);
  };
  ASSIGN_OR_RETURN(const SolutionPtr arena,
                   backend.SolutionFor(call, Settled(problem), report));
  RETURN_IF_ERROR(Pinned(arena->id(), request.strategy_id()).status());

  v1::Summary& summary = *response.mutable_summary();
  FillSummary(*arena, summary);
  summary.set_cached(!waited && !summary.table_free());
  for (const Run& start : starts) {
    RETURN_IF_ERROR(Report(*arena, start, *summary.add_starts()));
  }
  write(response);
  return absl::OkStatus();
}

absl::StatusOr<v1::Summary> Summarize(
    Backend& backend, const Call& call, const v1::SynthesizeRequest& request,
    const std::function<void(const v1::Progress&)>& progress) {
  v1::Summary summary;
  RETURN_IF_ERROR(Synthesize(backend, call, request,
                             [&](const v1::SynthesizeResponse& event) {
                               if (event.has_summary())
                                 summary = event.summary();
                               if (event.has_progress() && progress)
                                 progress(event.progress());
                               return true;
                             }));
  return summary;
}

absl::Status ExportStrategy(Backend& backend, const Call& call,
                            const v1::ExportStrategyRequest& request,
                            Writer<v1::ExportStrategyResponse> write) {
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  if (request.rule_file() && !problem.by_observation()) {
    return BadInput(
        "in the paper's model the strategy is a table; ringsynth generalize "
        "learns a rule file");
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const SolutionPtr arena,
                   backend.SolutionFor(call, Settled(problem)));
  if (arena->problem().method == Method::kTableFree)
    RETURN_IF_ERROR(AdmitListing(call, problem.ring, backend.cache().limits()));
  RETURN_IF_ERROR(arena->HasAlgorithm());
  RETURN_IF_ERROR(Pinned(arena->id(), request.strategy_id()).status());
  const auto* book = dynamic_cast<const Rulebook*>(arena.get());
  if (request.rule_file()) {
    return backend.RunJob(
        call, [&] { return WriteRuleFile(*book, call.stop, write); });
  }
  return RunAtLowPriority([&] {
    return book ? WriteRules(*book, write) : WriteTable(*arena, write);
  });
}

absl::Status ExportEvidence(Backend& backend, const Call& call,
                            const v1::ExportEvidenceRequest& request,
                            Writer<v1::ExportEvidenceResponse> write) {
  ASSIGN_OR_RETURN(Problem problem, FromWire(request.problem()));
  // Only a search has evidence, on any ring.
  if (problem.method == Method::kSearch) problem = Settled(problem);
  if (EngineOf(problem) == Engine::kGame) {
    return BadInput(
        "evidence is for scheduler async; under fsync and ssync, "
        "Explain shows why a class is lost");
  }
  Limits limits = backend.JobLimits(call);
  limits.memory_flag = "--job-memory";
  limits.work = backend.cache().async_limits().work;
  limits.work_flag = backend.cache().async_limits().work_flag;
  RETURN_IF_ERROR(AdmitAny(problem, backend.cache().limits(), limits).status());
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::string dimacs, EvidenceFor(problem, limits));
    v1::ExportEvidenceResponse piece;
    for (size_t at = 0; at < dimacs.size(); at += kEvidenceBytesInAPiece) {
      piece.set_text(dimacs.substr(at, kEvidenceBytesInAPiece));
      if (!write(piece)) return absl::CancelledError("cancelled");
    }
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::handlers

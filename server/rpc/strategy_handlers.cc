#include "server/rpc/strategy_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/cache/priority.h"
#include "server/game/class_walk.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostReportedStarts = 10'000;
// At most six bytes a robot, so a chunk stays under 1 MiB.
constexpr int kRobotsInAChunk = 1 << 15;

absl::Status FillRow(const Strategy& strategy, const ConfigClass& of,
                     v1::StrategyRow& row) {
  ASSIGN_OR_RETURN(const Choice choice, strategy.InClass(of));
  for (const int gap : of.rep().Gaps()) row.add_gaps(gap);
  row.set_symmetry(ToWire(of.symmetry()));
  row.set_gatherable(choice.cost.has_value());
  if (choice.cost) row.set_cost(*choice.cost);
  for (int i = 0; i < of.rep().tower_count(); ++i) {
    row.mutable_moves()->Resize(row.moves_size() + of.rep().towers()[i].robots,
                                ToWire(choice.decision[i]));
  }
  return absl::OkStatus();
}

void FillSummary(const Arena& arena, v1::Summary& message) {
  const Summary& summary = arena.summary();
  *message.mutable_problem() = ToWire(arena.problem());
  message.set_strategy_id(StrategyId(arena.problem()));
  message.set_classes(summary.classes());
  message.set_winning_classes(summary.winning);
  message.mutable_lost()->set_periodic(summary.periodic);
  message.mutable_lost()->set_edge_edge(summary.edge_edge);
  message.mutable_lost()->set_other(summary.otherwise_lost);
  message.set_worst_cost(summary.worst_cost);
  for (const int gap : arena.worst_start().Gaps()) message.add_worst_start(gap);
  message.set_total_cost(summary.total_cost);
}

absl::StatusOr<std::vector<ConfigClass>> ReportedStarts(
    Ring ring, const v1::SynthesizeRequest& request) {
  if (request.starts_size() > kMostReportedStarts) {
    return OverLimit("starts has ", FormatCount(request.starts_size()),
                     "; the limit is ", FormatCount(kMostReportedStarts));
  }
  std::vector<ConfigClass> starts;
  for (const v1::Configuration& message : request.starts()) {
    ASSIGN_OR_RETURN(const Configuration start,
                     In(absl::StrCat("starts[", starts.size(), "]"),
                        FromWire(ring, message)));
    starts.push_back(ConfigClass::Of(start));
  }
  return starts;
}

absl::Status WriteTable(const Arena& arena,
                        Writer<v1::ExportStrategyResponse> write) {
  const Ring ring = arena.problem().ring;
  v1::ExportStrategyResponse chunk;
  chunk.set_strategy_id(StrategyId(arena.problem()));
  chunk.set_classes(arena.summary().classes());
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
  ASSIGN_OR_RETURN(const auto starts, ReportedStarts(problem.ring, request));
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
  ASSIGN_OR_RETURN(const ArenaPtr arena,
                   backend.ArenaFor(call, problem, report));

  v1::Summary& summary = *response.mutable_summary();
  FillSummary(*arena, summary);
  summary.set_cached(!waited);
  for (const ConfigClass& start : starts) {
    RETURN_IF_ERROR(FillRow(*arena, start, *summary.add_starts()));
  }
  write(response);
  return absl::OkStatus();
}

absl::Status ExportStrategy(Backend& backend, const Call& call,
                            const v1::ExportStrategyRequest& request,
                            Writer<v1::ExportStrategyResponse> write) {
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const ArenaPtr arena, backend.ArenaFor(call, problem));
  return RunAtLowPriority([&] { return WriteTable(*arena, write); });
}

}  // namespace ringsynth::handlers

#include "server/rpc/sweep_handlers.h"

#include "common/base/status.h"
#include "common/sweep/cell_wire.h"
#include "server/rpc/strategy_handlers.h"

namespace ringsynth::handlers {
namespace {

absl::StatusOr<sweep::Judgement> JudgeWithin(
    absl::Duration budget, bool cached_only, Backend& backend, const Call& call,
    const v1::SynthesizeRequest& request) {
  const absl::Time end = absl::Now() + budget;
  // The role query gets what is cached, and is denied any solve.
  const Call timed{cached_only ? Role::kQuery : call.role,
                   [&] { return absl::Now() >= end || call.stop(); },
                   std::min(end, call.deadline)};
  absl::StatusOr<v1::Summary> summary;
  absl::StatusOr<sweep::Judgement> judgement =
      sweep::JudgeCall(budget, [&](const sweep::ProgressSink& progress) {
        summary = Summarize(backend, timed, request, progress);
        if (absl::IsCancelled(summary.status()) && absl::Now() >= end)
          summary = absl::DeadlineExceededError("the budget is spent");
        return summary;
      });
  if (cached_only && absl::IsPermissionDenied(summary.status()))
    return sweep::Judgement::NotCached();
  return judgement;
}

}  // namespace

absl::Status SweepCell(Backend& backend, const Call& call,
                       const v1::SweepCellRequest& request,
                       v1::Cell& response) {
  ASSIGN_OR_RETURN(const absl::Duration budget,
                   sweep::BudgetOf(request.budget_seconds()));
  RETURN_IF_ERROR(sweep::PlaceOf(request.problem()).status());
  *response.mutable_starts() = request.problem().starts();
  const absl::StatusOr<sweep::Cell> cell = sweep::CellFor(request.problem());
  *response.mutable_problem() =
      cell.ok() ? cell->request.problem() : request.problem();
  response.set_contradictory(!cell.ok());
  std::optional<sweep::Judgement> judgement =
      cell.ok() ? cell->judgement : sweep::Judgement::Of(cell.status());
  if (!judgement) {
    ASSIGN_OR_RETURN(judgement, JudgeWithin(budget, request.cached_only(),
                                            backend, call, cell->request));
  }
  if (call.stop()) return absl::CancelledError("cancelled");
  sweep::Put(*judgement, response);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

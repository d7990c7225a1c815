#include "server/rpc/move_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/rpc/summaries.h"
#include "server/serving/priority.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostViewsInABatch = 100'000;

template <typename Answer>
absl::Status Ask(const Strategy& strategy, const absl::StatusOr<View>& view,
                 Answer& answer) {
  if (!view.ok()) return view.status();
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(view->configuration()));
  answer.set_move(ToWire(choice.decision[0]));
  PutOutlook(choice, answer);
  return absl::OkStatus();
}

}  // namespace

absl::Status NextMove(Backend& backend, const Call& call,
                      const v1::NextMoveRequest& request,
                      v1::NextMoveResponse& response) {
  NoteQuery();
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  const absl::StatusOr<View> view = FromWire(problem.ring, request.view());
  RETURN_IF_ERROR(In("view", view.status()));
  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  return In("view", Ask(strategy, view, response));
}

absl::Status BatchNextMove(Backend& backend, const Call& call,
                           const v1::BatchNextMoveRequest& request,
                           v1::BatchNextMoveResponse& response) {
  NoteQuery();
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  if (request.views_size() > kMostViewsInABatch) {
    return OverLimit("views has ", FormatCount(request.views_size()),
                     "; the limit for a batch is ",
                     FormatCount(kMostViewsInABatch));
  }
  response.mutable_answers()->Reserve(request.views_size());
  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  for (int i = 0; i < request.views_size(); ++i) {
    if (i % 256 == 255 && call.stop()) return absl::CancelledError("cancelled");
    const absl::Status status =
        Ask(strategy, FromWire(problem.ring, request.views(i)),
            *response.add_answers());
    if (!status.ok()) return In(absl::StrCat("views[", i, "]"), status);
  }
  return absl::OkStatus();
}

absl::Status StreamNextMove(Backend& backend, const Call& call,
                            Reader<v1::NextMoveRequest> read,
                            Writer<v1::NextMoveResponse> write) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.move_streams().Enter());
  for (v1::NextMoveRequest request; read(request);) {
    v1::NextMoveResponse response;
    RETURN_IF_ERROR(NextMove(backend, call, request, response));
    if (!write(response)) break;
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

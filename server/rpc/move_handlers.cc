#include "server/rpc/move_handlers.h"

#include <variant>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/rpc/rulebook_messages.h"
#include "server/rpc/summaries.h"
#include "server/serving/priority.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostViewsInABatch = 100'000;

using Sight = std::variant<View, Observation>;

absl::StatusOr<Sight> SightIn(const Problem& problem, const v1::View& view) {
  if (problem.by_observation()) {
    ASSIGN_OR_RETURN(Observation seen, ObservationIn(problem, view));
    return Sight(std::move(seen));
  }
  ASSIGN_OR_RETURN(View read, FromWire(problem.ring, view));
  return Sight(std::move(read));
}

// The strategy has given its id.
template <typename Answer>
absl::Status Ask(const ServedStrategy& strategy,
                 const absl::StatusOr<Sight>& sight, Answer& answer) {
  if (!sight.ok()) return sight.status();
  if (const auto* seen = std::get_if<Observation>(&*sight)) {
    PutAction(*strategy.rulebook(), *seen, answer);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const Choice choice,
                   strategy.In(std::get<View>(*sight).configuration()));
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
  const absl::StatusOr<Sight> view = SightIn(problem, request.view());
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
    const absl::Status status = Ask(
        strategy, SightIn(problem, request.views(i)), *response.add_answers());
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

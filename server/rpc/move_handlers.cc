#include "server/rpc/move_handlers.h"

#include <variant>

#include "common/base/units.h"
#include "server/rpc/observation_messages.h"
#include "server/serving/priority.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostViewsInABatch = 100'000;

// In the form that the strategy takes it.
using Seen = std::variant<View, Observation>;

absl::StatusOr<Seen> ReadSeen(const Resolved& asked, const v1::View& view) {
  if (asked.resolution().key.by_observation()) {
    ASSIGN_OR_RETURN(Observation seen, ObservationIn(asked.problem(), view));
    return Seen(std::move(seen));
  }
  ASSIGN_OR_RETURN(View read, FromWire(asked.problem().ring, view));
  return Seen(std::move(read));
}

// Answers the views of one call.
class Mover {
 public:
  explicit Mover(const ServedStrategy& strategy)
      : strategy_(strategy),
        algorithm_(strategy.classes() != nullptr
                       ? nullptr
                       : strategy.On(strategy.key().problem.ring)) {}

  template <typename Answer>
  absl::Status Ask(const absl::StatusOr<Seen>& seen, Answer& answer) {
    if (!seen.ok()) return seen.status();
    if (const auto* observation = std::get_if<Observation>(&*seen)) {
      ASSIGN_OR_RETURN(const Ruling ruling, algorithm_->Decide(*observation));
      PutAction(strategy_, *observation, ruling, answer);
      return absl::OkStatus();
    }
    const Configuration& fleet = std::get<View>(*seen).configuration();
    ASSIGN_OR_RETURN(const Choice choice, strategy_.classes()->In(fleet));
    answer.set_move(ToWire(choice.decision[0]));
    PutOutlook(choice, answer);
    if (choice.outlook == Outlook::kImpossible
            ? outlook_ != choice.outlook
            : outlook_ == Outlook::kServed && !choice.served()) {
      outlook_ = choice.outlook;
      unserved_ = fleet;
    }
    return absl::OkStatus();
  }

  // `only` is the view of a single query, or null for a batch.
  absl::StatusOr<v1::Conclusion> Conclude(Backend& backend, const Call& call,
                                          const Resolved& asked,
                                          const Seen* only,
                                          int views = 1) const {
    if (strategy_.file() != nullptr) {
      ASSIGN_OR_RETURN(v1::Conclusion conclusion, OnFile(backend, call, asked));
      if (conclusion.verdict() == v1::Conclusion::VERDICT_HOLDS) {
        conclusion.mutable_text()->append(
            " That says nothing of a view that no run from them shows.");
      }
      return conclusion;
    }
    if (const ObservationTable* table = strategy_.observations())
      return OnStarts(asked.problem(), strategy_, table->verdict());
    if (only != nullptr)
      return OnStart(strategy_, outlook_,
                     std::get<View>(*only).configuration());
    v1::Conclusion conclusion = unserved_
                                    ? OnStart(strategy_, outlook_, *unserved_)
                                    : ConclusionOf(strategy_);
    conclusion.set_scope(v1::Conclusion::SCOPE_LISTED);
    if (!unserved_) {
      conclusion.set_verdict(v1::Conclusion::VERDICT_POSSIBLE);
    } else if (outlook_ != Outlook::kImpossible && views > 1) {
      // What serves that view need not serve the others.
      conclusion.set_verdict(v1::Conclusion::VERDICT_UNDECIDED);
    }
    return conclusion;
  }

 private:
  const ServedStrategy& strategy_;
  const std::shared_ptr<const Algorithm> algorithm_;
  // Of the first lost view, or else of the first that is not served.
  Outlook outlook_ = Outlook::kServed;
  std::optional<Configuration> unserved_;
};

}  // namespace

absl::Status NextMove(Backend& backend, const Call& call,
                      const v1::NextMoveRequest& request,
                      v1::NextMoveResponse& response) {
  NoteQuery();
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  const absl::StatusOr<Seen> seen = ReadSeen(asked, request.view());
  RETURN_IF_ERROR(In("view", seen.status()));
  ASSIGN_OR_RETURN(const ServedStrategy strategy, asked.ForQueries());
  response.set_strategy_id(strategy.id());
  Mover mover(strategy);
  RETURN_IF_ERROR(In("view", mover.Ask(seen, response)));
  ASSIGN_OR_RETURN(*response.mutable_conclusion(),
                   mover.Conclude(backend, call, asked, &*seen));
  return absl::OkStatus();
}

absl::Status BatchNextMove(Backend& backend, const Call& call,
                           const v1::BatchNextMoveRequest& request,
                           v1::BatchNextMoveResponse& response) {
  NoteQuery();
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  if (request.views_size() > kMostViewsInABatch) {
    return OverLimit("views has ", FormatCount(request.views_size()),
                     "; the limit for a batch is ",
                     FormatCount(kMostViewsInABatch));
  }
  response.mutable_answers()->Reserve(request.views_size());
  ASSIGN_OR_RETURN(const ServedStrategy strategy, asked.ForQueries());
  response.set_strategy_id(strategy.id());
  Mover mover(strategy);
  for (int i = 0; i < request.views_size(); ++i) {
    if (i % 256 == 255 && call.stop()) return absl::CancelledError("cancelled");
    const absl::Status status =
        mover.Ask(ReadSeen(asked, request.views(i)), *response.add_answers());
    if (status.ok()) continue;
    return In(absl::StrCat("views[", int64_t{request.first_index()} + i, "]"),
              status);
  }
  ASSIGN_OR_RETURN(
      *response.mutable_conclusion(),
      mover.Conclude(backend, call, asked, nullptr, request.views_size()));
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

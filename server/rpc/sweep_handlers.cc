#include "server/rpc/sweep_handlers.h"

#include "common/sweep/cell_wire.h"
#include "server/rpc/summaries.h"

namespace ringsynth::handlers {
namespace {

using sweep::Judgement;

Judgement JudgementOf(const ServedStrategy& strategy, const Summary& summary) {
  Judgement judgement{summary.verdict};
  const std::optional<Summary::Share>& share = summary.share;
  if (summary.verdict == Solvability::kUndecided) {
    const std::string limit = strategy.shortfall().limit;
    judgement = Judgement::Undecided(
        limit.empty() ? "the strategy leaves a start undecided"
        : share && share->served > 0
            ? absl::StrCat("cut short with ", share->served, " of ",
                           share->starts, " starts served: ", limit)
            : "cut short: " + limit);
  } else if (share) {
    judgement.share = {share->served, share->starts, share->largest};
  } else if (summary.verdict == Solvability::kSomeStarts) {
    judgement = Judgement::Undecided(
        "the table-free strategy counts no classes; name the starts, as with "
        "--start rigid,tower-free");
  }
  if (summary.verdict != Solvability::kImpossible)
    judgement.strategy_id = strategy.id();
  return judgement;
}

// Asks one cell within its budget.
class CellQuery {
 public:
  CellQuery(Backend& backend, const Call& call, bool cached_only,
            SolutionStore* keeper, absl::Duration budget)
      : backend_(backend),
        cached_only_(cached_only),
        keeper_(keeper),
        budget_(budget),
        // The role query gets what is cached, and is denied any solve.
        timed_{cached_only ? Role::kQuery : call.role,
               [&] { return spent() || call.stop(); }, absl::InfiniteFuture()} {
  }

  // Fails only if the next cell would fare no better with this server.
  absl::Status Answer(const v1::Problem& problem, v1::Cell& cell) {
    absl::Status status = Solve(problem, cell);
    if (absl::IsUnavailable(status)) return status;
    if (!status.ok()) Refuse(status, cell);
    if (!cell.contradictory() && judgement_.answer != Solvability::kNoStart)
      judgement_.took = absl::Now() - began_;
    sweep::Put(judgement_, cell);
    return absl::OkStatus();
  }

 private:
  bool spent() const { return absl::Now() >= began_ + budget_; }

  absl::Status Solve(const v1::Problem& problem, v1::Cell& cell) {
    v1::ResolveRequest request;
    *request.mutable_problem() = *cell.mutable_problem() = problem;
    const auto asked = Resolved::Read(backend_, timed_, request);
    cell.set_contradictory(!asked.ok());
    RETURN_IF_ERROR(asked.status());
    // A list that the strategy does not depend on is in `starts` alone.
    if (asked->problem().starts.listed() &&
        !asked->resolution().key.problem.starts.chosen()) {
      cell.mutable_problem()->clear_starts();
    }
    *cell.mutable_conclusion() =
        OnStarts(asked->problem(), std::nullopt, Solvability::kUndecided);
    ASSIGN_OR_RETURN(const Gate::Pass pass, backend_.long_calls().Enter());
    bool waited = false;
    const int64_t removed =
        keeper_ ? keeper_->counts().fresh_files_removed.load() : 0;
    ASSIGN_OR_RETURN(const ServedStrategy strategy,
                     asked->Solved([&](const Progress& progress) {
                       waited = true;
                       if (progress.queued()) queued_ = absl::Now() - began_;
                     }));
    if (keeper_ != nullptr && strategy.key().solved() &&
        strategy.solution()->complete()) {
      const absl::Status kept = keeper_->Ensure(*strategy.solution());
      if (!kept.ok())
        return OverLimit("it is solved, but not stored: ", kept.message());
      if (keeper_->counts().fresh_files_removed != removed) {
        return OverLimit(
            "storing it removed other new results; raise --disk-budget "
            "(RINGSYNTH_DISK_BUDGET)");
      }
    }
    ASSIGN_OR_RETURN(const auto summarized,
                     Summarized::Of(backend_, timed_, *asked, strategy));
    *cell.mutable_conclusion() = summarized.conclusion;
    judgement_ = JudgementOf(strategy, summarized.summary);
    if (judgement_.answer == Solvability::kUndecided &&
        summarized.conclusion.final()) {
      cell.mutable_conclusion()->set_verdict(v1::Conclusion::VERDICT_UNDECIDED);
      cell.mutable_conclusion()->set_reason(v1::REASON_NOT_COVERED);
    }
    judgement_.cached = !waited && strategy.key().solved();
    return absl::OkStatus();
  }

  void Refuse(const absl::Status& error, v1::Cell& cell) {
    auto reason = static_cast<v1::Reason>(ReasonOf(error));
    if (reason == v1::REASON_NO_START) {
      judgement_ = {Solvability::kNoStart};
    } else if (cached_only_ && absl::IsPermissionDenied(error)) {
      reason = v1::REASON_NOT_CACHED;
      judgement_ = Judgement::Undecided(
          "not in the cache: never asked, killed, or left undecided");
    } else if (absl::IsCancelled(error) && spent()) {
      reason = v1::REASON_SOLVING;
      judgement_ = Judgement::Undecided(absl::StrCat(
          "out of time after ", absl::FormatDuration(budget_),
          queued_ > budget_ / 4 ? ", much of it in the server's queue" : ""));
    } else {
      judgement_ =
          Judgement::Undecided(absl::StrCat("refused: ", error.message()));
    }
    v1::Conclusion& conclusion = *cell.mutable_conclusion();
    conclusion.set_verdict(ToWire(judgement_.answer));
    conclusion.set_reason(reason);
    conclusion.set_text(std::string(error.message()));
    PutAdviceOf(error, conclusion);
    conclusion.set_final(absl::IsInvalidArgument(error));
    if (!conclusion.final()) conclusion.set_limit(judgement_.reason);
  }

  Backend& backend_;
  const bool cached_only_;
  SolutionStore* const keeper_;  // Null unless the result must be stored.
  const absl::Duration budget_;
  const absl::Time began_ = absl::Now();
  const Call timed_;
  absl::Duration queued_;
  Judgement judgement_;
};

}  // namespace

absl::Status SweepCell(Backend& backend, const Call& call,
                       const v1::SweepCellRequest& request,
                       v1::Cell& response) {
  ASSIGN_OR_RETURN(const absl::Duration budget,
                   sweep::BudgetOf(request.budget_seconds()));
  RETURN_IF_ERROR(sweep::PlaceOf(request.problem()).status());
  SolutionStore* const keeper =
      request.must_be_stored() && !request.cached_only()
          ? backend.cache().store()
          : nullptr;
  if (const absl::Status writable =
          keeper ? keeper->CheckWritable() : absl::OkStatus();
      !writable.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("the cells of this part would be lost: the server ",
                     writable.message()));
  }
  *response.mutable_starts() = request.problem().starts();
  RETURN_IF_ERROR(
      CellQuery(backend, call, request.cached_only(), keeper, budget)
          .Answer(request.problem(), response));
  return call.stop() ? absl::CancelledError("cancelled") : absl::OkStatus();
}

}  // namespace ringsynth::handlers

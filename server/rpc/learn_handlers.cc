#include "server/rpc/learn_handlers.h"

#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/learn/generalizer.h"
#include "server/rpc/proof_job.h"
#include "server/rpc/verify_reports.h"

namespace ringsynth::handlers {

absl::Status Generalize(Backend& backend, const Call& call,
                        const v1::GeneralizeRequest& request,
                        Writer<v1::GeneralizeResponse> write) {
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(request.scheduler()));
  RETURN_IF_ERROR(Ring::Of(request.robots(), kMinNodes).status());
  ASSIGN_OR_RETURN(const StartSet::Kind starts, KindOf(request.starts()));
  const bool tower_free = starts == StartSet::Kind::kTowerFree;
  if (!tower_free && starts != StartSet::Kind::kAsManyAsPossible) {
    return BadInput(
        "starts: generalize covers tower-free, but not ",
        starts == StartSet::Kind::kListed ? "a list" : Name(starts));
  }
  const auto report = [&](const learn::Round& round) {
    v1::GeneralizeResponse response;
    v1::GeneralizeResponse::Round& message = *response.mutable_round();
    message.set_number(round.number);
    message.set_classes(round.lessons);
    message.set_rule_count(round.rules);
    if (round.refuted_on) message.set_refuted_on_nodes(*round.refuted_on);
    write(response);
  };
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ProofJob job(backend, call);
  learn::Generalization learned;
  RETURN_IF_ERROR(job.Run([&](const proof::Resources& limits) {
    auto found =
        learn::Generalize(request.robots(), scheduler, limits,
                          {.tower_free = tower_free, .report = report});
    if (absl::IsCancelled(found.status())) {
      return absl::DeadlineExceededError("no rules were found: " +
                                         job.WhyCut(found.status()));
    }
    ASSIGN_OR_RETURN(learned, std::move(found));
    return absl::OkStatus();
  }));

  v1::GeneralizeResponse response;
  v1::Generalization& result = *response.mutable_result();
  result.set_robots(request.robots());
  result.set_scheduler(ToWire(scheduler));
  FillClaim(learned.claim, result);
  result.set_verdict(ToWire(learned.verdict));
  result.set_rules(learned.text);
  result.set_rule_count(learned.rules);
  result.set_last_checked_nodes(learned.last_checked_nodes);
  result.set_starts_left_out(learned.starts_left_out);
  result.set_undecided_reason(job.WhyCut(learned.cut_by));
  write(response);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

#include "server/rpc/proof_handlers.h"

#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"
#include "server/check/starts.h"
#include "server/learn/generalizer.h"
#include "server/rpc/verify_reports.h"
#include "server/rules/claim.h"
#include "server/rules/parser.h"
#include "server/rules/printer.h"

namespace ringsynth::handlers {
namespace {

// Unlike a finite search, Z3 and the learner need never end by themselves.
constexpr absl::Duration kTimeWithoutDeadline = absl::Minutes(10);

using ProofJob = absl::FunctionRef<absl::Status(const proof::Limits&)>;

absl::Status RunProofJob(Backend& backend, Call call, ProofJob work) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  if (call.deadline == absl::InfiniteFuture()) {
    call.deadline = absl::Now() + kTimeWithoutDeadline;
  }
  const Call hurried = WithTimeToAnswer(call);
  return backend.RunJob(call, [&] {
    return work({backend.limits().job_memory_bytes, hurried.stop});
  });
}

// A caller that has cancelled reads no reason.
std::string WhyCut(const absl::Status& status) {
  return absl::IsCancelled(status) ? "the deadline came first"
                                   : std::string(status.message());
}

std::string WhyUndecided(const proof::Attempt& obstacle) {
  const std::string name =
      absl::StrCat("the obligation ", obstacle.obligation.name);
  if (obstacle.result == proof::Attempt::Result::kOpen) {
    return absl::StrCat(name, " is open: ", WhyCut(obstacle.cut_by));
  }
  if (!obstacle.witness) return name + " breaks, on a ring too large to verify";
  return absl::StrCat(name, " breaks at ",
                      FormatTuple(check::ClassName(*obstacle.witness)),
                      " on n = ", obstacle.witness->ring().nodes,
                      ", but the verifier found no run that fails");
}

v1::Obligation AttemptToWire(const proof::Attempt& attempt) {
  using enum proof::Attempt::Result;
  v1::Obligation message;
  message.set_name(std::string(attempt.obligation.name));
  message.set_claim(std::string(attempt.obligation.claim));
  message.set_result(attempt.result == kProved   ? v1::Obligation::RESULT_PROVED
                     : attempt.result == kBroken ? v1::Obligation::RESULT_BROKEN
                                                 : v1::Obligation::RESULT_OPEN);
  if (attempt.witness) {
    message.set_nodes(attempt.witness->ring().nodes);
    for (const int gap : check::ClassName(*attempt.witness)) {
      message.add_gaps(gap);
    }
  }
  return message;
}

v1::ProofReport ProofToWire(const rules::RuleSet& set, Scheduler scheduler,
                            const proof::Proof& proof) {
  v1::ProofReport report;
  report.set_robots(set.header.robots);
  report.set_scheduler(ToWire(scheduler));
  if (set.header.nodes) {
    report.set_nodes_condition(rules::Print(*set.header.nodes, {}));
  }
  report.set_starts_from_file(rules::StatesStarts(set));
  report.set_verdict(ToWire(proof.verdict));
  for (const proof::Attempt& attempt : proof.attempts) {
    *report.add_obligations() = AttemptToWire(attempt);
  }
  if (proof.optimal) report.set_optimal(*proof.optimal);
  if (proof.excess) *report.mutable_excess() = ToWire(*proof.excess);
  if (proof.counterexample) {
    *report.mutable_counterexample() = ToWire(*proof.counterexample);
  }
  if (proof.verdict == proof::Verdict::kUndecided) {
    report.set_undecided_reason(WhyUndecided(*proof.obstacle()));
  }
  return report;
}

}  // namespace

absl::Status Prove(Backend& backend, const Call& call,
                   const v1::ProveRequest& request,
                   Writer<v1::ProveResponse> write) {
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(request.scheduler()));
  if (!request.has_file()) return BadInput("file: give a rule file");
  return RunProofJob(backend, call, [&](const proof::Limits& limits) {
    ASSIGN_OR_RETURN(
        rules::Source source,
        rules::Source::Decode(request.file().name(), request.file().content()));
    ASSIGN_OR_RETURN(const rules::RuleSet set,
                     rules::ParseRules(std::move(source)));
    ASSIGN_OR_RETURN(const proof::Proof proof,
                     proof::Prove(set, scheduler, limits));
    v1::ProveResponse response;
    for (const proof::Attempt& attempt : proof.attempts) {
      if (!request.export_scripts()) break;
      response.mutable_script()->set_name(std::string(attempt.obligation.name));
      response.mutable_script()->set_text(attempt.obligation.Script());
      write(response);
    }
    *response.mutable_report() = ProofToWire(set, scheduler, proof);
    write(response);
    return absl::OkStatus();
  });
}

absl::Status Generalize(Backend& backend, const Call& call,
                        const v1::GeneralizeRequest& request,
                        Writer<v1::GeneralizeResponse> write) {
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(request.scheduler()));
  RETURN_IF_ERROR(Ring::Of(request.robots(), kMinNodes).status());
  const auto report = [&](const learn::Round& round) {
    v1::GeneralizeResponse response;
    v1::GeneralizeResponse::Round& message = *response.mutable_round();
    message.set_number(round.number);
    message.set_classes(round.lessons);
    message.set_rule_count(round.rules);
    if (round.refuted_on) message.set_refuted_on_nodes(*round.refuted_on);
    write(response);
  };
  return RunProofJob(backend, call, [&](const proof::Limits& limits) {
    const absl::StatusOr<learn::Generalization> learned = learn::Generalize(
        request.robots(), scheduler, limits, {.report = report});
    if (absl::IsCancelled(learned.status())) {
      return absl::DeadlineExceededError("no rules were found in time");
    }
    RETURN_IF_ERROR(learned.status());
    v1::GeneralizeResponse response;
    v1::Generalization& result = *response.mutable_result();
    result.set_robots(request.robots());
    result.set_scheduler(ToWire(scheduler));
    result.set_verdict(learned->proved ? v1::VERDICT_HOLDS
                                       : v1::VERDICT_UNDECIDED);
    result.set_rules(learned->text);
    result.set_rule_count(learned->rules);
    result.set_last_checked_nodes(learned->last_checked_nodes);
    result.set_starts_left_out(learned->starts_left_out);
    result.set_undecided_reason(WhyCut(learned->cut_by));
    write(response);
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::handlers

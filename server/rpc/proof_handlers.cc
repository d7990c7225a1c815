#include "server/rpc/proof_handlers.h"

#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/base/units.h"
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

// Runs Z3 or the learner as a job. Unlike a finite search, they need never end
// by themselves, so a call without a deadline gets the server's.
class ProofJob {
 public:
  ProofJob(Backend& backend, const Call& call)
      : backend_(backend), call_(call) {}

  absl::Status Run(
      absl::FunctionRef<absl::Status(const proof::Resources&)> work) const {
    return backend_.RunJob(call_, [&] {
      Call timed = call_;
      if (!has_deadline()) {
        timed.deadline = absl::Now() + backend_.capacity().proof_time;
      }
      const Call hurried = WithTimeToAnswer(timed);
      return work({backend_.JobLimits(hurried)});
    });
  }

  // A caller that has cancelled reads no reason.
  std::string WhyCut(const absl::Status& status) const {
    if (!absl::IsCancelled(status)) return std::string(status.message());
    if (has_deadline()) return "the deadline came first";
    return absl::StrCat(
        "the limit of ", absl::FormatDuration(backend_.capacity().proof_time),
        " for a call without a deadline came first (--proof-time)");
  }

 private:
  bool has_deadline() const { return call_.deadline != absl::InfiniteFuture(); }

  Backend& backend_;
  const Call& call_;
};

std::string WhyUndecided(const proof::Proof& proof, const ProofJob& job) {
  if (proof.obstacle() == nullptr) {
    return "it is open whether the nodes and start lines leave any start: " +
           job.WhyCut(proof.some_start);
  }
  const proof::Attempt& obstacle = *proof.obstacle();
  const std::string name =
      absl::StrCat("the obligation ", obstacle.obligation.name);
  if (obstacle.result == proof::Attempt::Result::kOpen) {
    return absl::StrCat(name, " is open: ", job.WhyCut(obstacle.cut_by));
  }
  if (!obstacle.witness) return name + " breaks, on a ring too large to verify";
  return absl::StrCat(
      name, " breaks at ", FormatTuple(check::ClassName(*obstacle.witness)),
      " on n = ", obstacle.witness->ring().nodes,
      obstacle.cut_by.ok() ? ", but the verifier found no run that fails"
                           : ", and the search for a run that fails was cut: " +
                                 job.WhyCut(obstacle.cut_by));
}

// The rings and starts that a verdict is about.
template <typename Message>
void FillClaim(const rules::RuleSet::Header& header, Message& message) {
  if (header.nodes) {
    message.set_nodes_condition(rules::Print(*header.nodes, {}));
  }
  for (const rules::ClassPattern& line : header.starts) {
    message.add_start_lines("start " + rules::PrintShape(line.shape));
  }
  for (const rules::ClassPattern& line : header.non_starts) {
    message.add_start_lines("start not " + rules::PrintShape(line.shape));
  }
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
                            const proof::Proof& proof, const ProofJob& job) {
  v1::ProofReport report;
  report.set_robots(set.header.robots);
  report.set_scheduler(ToWire(scheduler));
  FillClaim(set.header, report);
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
    report.set_undecided_reason(WhyUndecided(proof, job));
  }
  return report;
}

absl::StatusOr<rules::RuleSet> RulesToProve(const v1::ProveRequest& request) {
  ASSIGN_OR_RETURN(
      rules::Source source,
      rules::Source::Decode(request.file().name(), request.file().content()));
  ASSIGN_OR_RETURN(rules::RuleSet set, rules::ParseRules(std::move(source)));
  if (request.robots() == 0 || request.robots() == set.header.robots)
    return set;
  return BadInput("the rules are for ", Counted(set.header.robots, "robot"),
                  ", but robots (k) is ", request.robots());
}

}  // namespace

absl::Status Prove(Backend& backend, const Call& call,
                   const v1::ProveRequest& request,
                   Writer<v1::ProveResponse> write) {
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(request.scheduler()));
  if (!request.has_file()) return BadInput("file: give a rule file");
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ProofJob job(backend, call);
  rules::RuleSet set;
  proof::Proof proof;
  RETURN_IF_ERROR(job.Run([&](const proof::Resources& limits) -> absl::Status {
    ASSIGN_OR_RETURN(set, RulesToProve(request));
    ASSIGN_OR_RETURN(proof, proof::Prove(set, scheduler, limits));
    return absl::OkStatus();
  }));

  // The job's slot is free by now, however slowly the caller reads.
  v1::ProveResponse response;
  for (const proof::Attempt& attempt : proof.attempts) {
    if (!request.export_scripts()) break;
    response.mutable_script()->set_name(std::string(attempt.obligation.name));
    response.mutable_script()->set_text(attempt.obligation.Script());
    write(response);
  }
  *response.mutable_report() = ProofToWire(set, scheduler, proof, job);
  write(response);
  return absl::OkStatus();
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
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ProofJob job(backend, call);
  learn::Generalization learned;
  RETURN_IF_ERROR(job.Run([&](const proof::Resources& limits) {
    auto found = learn::Generalize(request.robots(), scheduler, limits,
                                   {.report = report});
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

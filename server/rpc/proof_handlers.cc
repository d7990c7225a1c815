#include "server/rpc/proof_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/classes.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"
#include "server/rpc/proof_job.h"
#include "server/rpc/verify_reports.h"
#include "server/rules/claim.h"
#include "server/rules/parser.h"

namespace ringsynth::handlers {
namespace {

constexpr size_t kCertificatePieceBytes = 1 << 20;

std::string WhyNotMet(const proof::Attempt& obstacle, const ProofJob& job) {
  const std::string name =
      absl::StrCat("the obligation ", obstacle.obligation.name);
  if (obstacle.result == proof::Attempt::Result::kOpen) {
    return absl::StrCat(name, " is open: ", job.WhyCut(obstacle.cut_by));
  }
  if (!obstacle.witness) return name + " breaks, on a ring too large to verify";
  return absl::StrCat(
      name, " breaks at ", FormatTuple(ClassNameOf(*obstacle.witness)),
      " on n = ", obstacle.witness->ring().nodes,
      obstacle.cut_by.ok() ? ", but the verifier found no run that fails"
                           : ", and the search for a run that fails was cut: " +
                                 job.WhyCut(obstacle.cut_by));
}

std::string WhyUndecided(const proof::Proof& proof, const ProofJob& job) {
  const proof::Attempt* obstacle = proof.obstacle();
  if (obstacle == nullptr && proof.regions.ok()) {
    return "it is open whether the nodes and start lines leave any start: " +
           job.WhyCut(proof.some_start);
  }
  std::string regions = "no regions were found: " + job.WhyCut(proof.regions);
  if (obstacle == nullptr) return regions;
  if (absl::IsCancelled(obstacle->cut_by)) return WhyNotMet(*obstacle, job);
  return absl::StrCat(WhyNotMet(*obstacle, job), "; ", regions);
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
    for (const int gap : ClassNameOf(*attempt.witness)) {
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
  report.set_multiplicity(ToWire(set.header.model.sensor.multiplicity));
  report.set_symmetric_starts(
      !ModelOptions{scheduler}.Over(set.header.model).in_paper());
  FillClaim(set.header, report);
  report.set_starts_from_file(rules::StatesStarts(set));
  report.set_verdict(ToWire(proof.verdict));
  for (const proof::Attempt& attempt : proof.attempts) {
    v1::Obligation& added = *report.add_obligations() = AttemptToWire(attempt);
    added.set_superseded(proof.certificate &&
                         proof.verdict == proof::Verdict::kHolds &&
                         !added.name().starts_with("region-"));
  }
  if (proof.certificate && proof.verdict == proof::Verdict::kHolds) {
    v1::ProofReport::Certificate& size = *report.mutable_certificate();
    size.set_cells(static_cast<int>(proof.certificate->cells.size()));
    size.set_regions(static_cast<int>(proof.certificate->regions.size()));
    size.set_steps(static_cast<int>(proof.certificate->steps.size()));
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
  if (!set.header.on_ring()) {
    const Graph::Kind kind = set.header.graphs.kind;
    return BadInput(
        "proofs for every size are for rings; verify checks these rules on "
        "given graphs",
        kind == Graph::Kind::kListed
            ? ""
            : absl::StrCat(
                  ", as with --graph ", Name(kind),
                  set.header.patch().in_plane ? ":3..20x3..20" : ":3..20"));
  }
  if (const Model& model = set.header.model;
      model.exclusive || model.sensor.opaque) {
    return BadInput(
        "prove does not cover ", model.exclusive ? "exclusive" : "opaque",
        " robots; verify checks these rules on given rings, as with -n 4..50");
  }
  if (request.robots() == 0 || set.header.robots == 0 ||
      request.robots() == set.header.robots)
    return set;
  return BadInput("the rules are for ", Counted(set.header.robots, "robot"),
                  ", but robots (k) is ", request.robots());
}

}  // namespace

absl::Status Prove(Backend& backend, const Call& call,
                   const v1::ProveRequest& request,
                   Writer<v1::ProveResponse> write) {
  ASSIGN_OR_RETURN(Scheduler scheduler, FromWire(request.scheduler()));
  if (!request.has_file()) return BadInput("file: give a rule file");
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ProofJob job(backend, call);
  rules::RuleSet set;
  proof::Proof proof;
  RETURN_IF_ERROR(job.Run([&](const proof::Resources& limits) -> absl::Status {
    ASSIGN_OR_RETURN(set, RulesToProve(request));
    if (request.scheduler() == v1::SCHEDULER_UNSPECIFIED)
      scheduler = set.header.model.scheduler;
    ASSIGN_OR_RETURN(proof, proof::Prove(set, scheduler, limits,
                                         request.collision_free()
                                             ? proof::Claim::kCollisionFree
                                             : proof::Claim::kGathers));
    return absl::OkStatus();
  }));

  // The job's slot is free by now, however slowly the caller reads.
  v1::ProveResponse response;
  for (const proof::Attempt& attempt : proof.attempts) {
    if (!request.export_scripts()) break;
    response.mutable_script()->set_name(std::string(attempt.obligation.name));
    response.mutable_script()->set_text(attempt.obligation.ExportedScript());
    write(response);
  }
  if (request.export_certificate() && proof.certificate) {
    const std::string text = proof.certificate->Text();
    for (size_t at = 0; at < text.size(); at += kCertificatePieceBytes) {
      auto& piece = *response.mutable_certificate_piece();
      piece.set_offset(static_cast<int64_t>(at));
      piece.set_text(text.substr(at, kCertificatePieceBytes));
      write(response);
    }
  }
  *response.mutable_report() = ProofToWire(set, scheduler, proof, job);
  response.mutable_report()->set_collision_free(request.collision_free());
  response.mutable_report()->mutable_warnings()->Assign(set.warnings.begin(),
                                                        set.warnings.end());
  write(response);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers

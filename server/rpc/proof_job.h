// What Prove and Generalize share.
#pragma once

#include <string>

#include "absl/time/clock.h"
#include "server/proof/prover.h"
#include "server/rpc/backend.h"
#include "server/rules/printer.h"

namespace ringsynth::handlers {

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

// The rings and starts that a verdict is about.
template <typename Message>
void FillClaim(const rules::RuleSet::Header& header, Message& message) {
  if (header.nodes) {
    message.set_nodes_condition(rules::Print(*header.nodes, {}));
  }
  if (header.start_kind) {
    message.add_start_lines(absl::StrCat("start ", Name(*header.start_kind)));
  }
  for (const rules::ClassPattern& line : header.starts) {
    message.add_start_lines("start " + rules::PrintShape(line.shape));
  }
  for (const rules::ClassPattern& line : header.non_starts) {
    message.add_start_lines("start not " + rules::PrintShape(line.shape));
  }
}

}  // namespace ringsynth::handlers

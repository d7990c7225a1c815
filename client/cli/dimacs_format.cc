#include "client/cli/dimacs_format.h"

#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {

absl::Status ExportDimacs(Session& session) {
  if (session.arguments().Has("--strategy-id")) {
    return BadInput("--strategy-id does not go with --format dimacs");
  }
  v1::ExportEvidenceRequest request;
  v1::StartSet starts;
  ASSIGN_OR_RETURN(*request.mutable_problem(),
                   ReadProblem(session.arguments(), starts));
  SearchForSet(starts, *request.mutable_problem());
  if (session.arguments().Has("--start") && !request.problem().has_starts())
    return ReadProblem(session.arguments()).status();  // It says why not.
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.ExportEvidence(request, [&](const auto& piece) {
    session.out() << piece.text();
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::cli

#include "client/cli/promela_format.h"

#include "client/cli/algorithm_options.h"
#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {

absl::Status ExportPromela(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::ExportPromelaRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(),
                   ReadProblem(arguments, *request.mutable_starts()));
  request.set_only_claimed(AsksForClaimed(arguments));
  ASSIGN_OR_RETURN(*request.mutable_algorithm(), ReadAlgorithm(arguments));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.ExportPromela(std::move(request), [&](const auto& piece) {
    session.out() << piece.text();
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::cli

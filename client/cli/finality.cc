#include "client/cli/finality.h"

#include <iostream>

#include "client/cli/session_source.h"
#include "common/base/status.h"

namespace ringsynth::cli {

absl::StatusOr<Exit> Conclude(Session& session, const v1::Problem& problem,
                              v1::Outlook outlook) {
  SessionSource source(session);
  const std::string pin = session.arguments().Get("--strategy-id").value_or("");
  ASSIGN_OR_RETURN(const Finality finality,
                   In("cannot tell whether the strategy is final",
                      exports::AskFinality(source, problem, pin)));
  (session.arguments().Has("--json") ? std::cerr : session.out())
      << finality.Line();
  return outlook == v1::OUTLOOK_UNDECIDED ? Exit::kNoAnswer : ExitFor(finality);
}

}  // namespace ringsynth::cli

// Prints the server's conclusion, and turns it into an exit code.
#pragma once

#include <ostream>

#include "client/cli/command.h"

namespace ringsynth::cli {

// For an answer with no conclusion, or a call that the server lacks.
absl::Status ServerIsOlder();

template <typename Answer>
absl::StatusOr<Answer> Concluded(absl::StatusOr<Answer> answer) {
  if (answer.ok() ? answer->has_conclusion()
                  : !absl::IsUnimplemented(answer.status())) {
    return answer;
  }
  return ServerIsOlder();
}

// "Not final: ...", if it is not. Beside JSON it goes to stderr.
void PrintFinality(Session& session, const v1::Conclusion& conclusion);
void PrintFinality(const v1::Conclusion& conclusion, std::ostream& out);

// Its text as a line, if it has any.
void PrintReason(const v1::Conclusion& conclusion, std::ostream& out);

// For a command that asks whether there is an algorithm, or whether one holds.
Exit ExitOfVerdict(const v1::Conclusion& conclusion);
// For one that asks what the robots do, where "they stay, since nothing can be
// won" is an answer too. It prints the finality.
Exit Conclude(Session& session, const v1::Conclusion& conclusion);

}  // namespace ringsynth::cli

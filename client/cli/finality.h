// A limit may cut a search and leave a strategy that is sound but
// partial. Every command that uses one gives its answer, says so, and exits
// with 3. So does one whose answer is that a class is undecided.
#pragma once

#include "client/cli/command.h"
#include "common/messages/finality.h"

namespace ringsynth::cli {

inline Exit ExitFor(const Finality& finality) {
  return finality.partial() ? Exit::kNoAnswer : Exit::kDone;
}

// Ends a command whose answer is printed. The line goes with the text, or under
// --json to stderr.
absl::StatusOr<Exit> Conclude(Session& session, const v1::Problem& problem,
                              v1::Outlook outlook = v1::OUTLOOK_UNSPECIFIED);

}  // namespace ringsynth::cli

// A limit may cut a search and leave a strategy that is sound but
// partial. Every command that uses one gives its answer, says so, and exits
// with 3. So does one whose answer is that a class is undecided.
#pragma once

#include <string>

#include "client/cli/command.h"

namespace ringsynth::cli {

struct Finality {
  std::string cut_by;  // Empty if the strategy is final.
  int64_t undecided_classes = 0;

  bool partial() const { return !cut_by.empty(); }
  Exit exit() const { return partial() ? Exit::kNoAnswer : Exit::kDone; }
  // "28 classes are undecided".
  std::string Extent() const;
  // "Not final: ...", with its newline; empty if it is final.
  std::string Line() const;
};

Finality FinalityOf(const v1::Summary& summary);

// Of the strategy that this session uses for the problem.
absl::StatusOr<v1::Summary> AskSummary(Session& session,
                                       const v1::Problem& problem);

// Likewise. Only for a search does it take a call.
absl::StatusOr<Finality> AskFinality(Session& session,
                                     const v1::Problem& problem);

// Ends a command whose answer is printed. The line goes with the text, or under
// --json to stderr.
absl::StatusOr<Exit> Conclude(Session& session, const v1::Problem& problem,
                              v1::Outlook outlook = v1::OUTLOOK_UNSPECIFIED);

}  // namespace ringsynth::cli

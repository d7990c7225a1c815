#include "client/cli/conclusion.h"

#include <iostream>

#include "common/base/text.h"

namespace ringsynth::cli {

absl::Status ServerIsOlder() {
  return absl::UnimplementedError(
      "the server is of an earlier release than this program; upgrade it, or "
      "use the program of its release");
}

void PrintFinality(const v1::Conclusion& conclusion, std::ostream& out) {
  if (!conclusion.final())
    out << "Not final: " << Printable(conclusion.limit()) << ".\n";
}

void PrintFinality(Session& session, const v1::Conclusion& conclusion) {
  PrintFinality(conclusion,
                session.arguments().Has("--json") ? std::cerr : session.out());
}

void PrintReason(const v1::Conclusion& conclusion, std::ostream& out) {
  if (!conclusion.text().empty()) out << Printable(conclusion.text()) << "\n";
}

Exit ExitOfVerdict(const v1::Conclusion& conclusion) {
  switch (conclusion.verdict()) {
    case v1::Conclusion::VERDICT_IMPOSSIBLE:
    case v1::Conclusion::VERDICT_FAILS:
      return Exit::kRefuted;
    case v1::Conclusion::VERDICT_UNDECIDED:
      return Exit::kNoAnswer;
    default:
      return conclusion.final() ? Exit::kDone : Exit::kNoAnswer;
  }
}

Exit Conclude(Session& session, const v1::Conclusion& conclusion) {
  PrintFinality(session, conclusion);
  if (!conclusion.final() || conclusion.reason() == v1::REASON_NOT_COVERED ||
      conclusion.reason() == v1::REASON_OTHER_STRATEGY) {
    return Exit::kNoAnswer;
  }
  return conclusion.verdict() == v1::Conclusion::VERDICT_FAILS ? Exit::kRefuted
                                                               : Exit::kDone;
}

}  // namespace ringsynth::cli

#include "server/solution/summary.h"

#include "common/base/status.h"

namespace ringsynth {

void Summary::Coverage::Count(Outlook outlook) {
  in_conflict += outlook == Outlook::kInConflict;
  undecided += outlook == Outlook::kUndecided;
  not_asked += outlook == Outlook::kNotAsked;
}

void Summary::Judge(Share of, bool complete) {
  const bool all = of.served > 0 && of.served == of.starts;
  if (!all && !complete) {
    verdict = Solvability::kUndecided;
  } else {
    verdict = all ? Solvability::kPossible : Solvability::kSomeStarts;
  }
  of.largest |= all;
  share = of;
}

absl::Status Summary::Judge(const ClassTable& table, Ring ring,
                            const StartSet& list) {
  Share of{.starts = std::ssize(list.names())};
  for (const std::vector<int>& gaps : list.names()) {
    ASSIGN_OR_RETURN(const Choice choice, table.In(LayOut(ring, gaps)));
    of.served += choice.served();
    if (choice.outlook != Outlook::kImpossible) continue;
    verdict = Solvability::kImpossible;
    blame = {{gaps}};
    share.reset();
    return absl::OkStatus();
  }
  Judge(of, /*complete=*/false);
  return absl::OkStatus();
}

absl::Status NoAlgorithm(absl::string_view what,
                         absl::Span<const Placement> blame) {
  constexpr size_t kMostNamed = 8;
  std::string message = absl::StrCat("no algorithm ", what, " from ",
                                     blame.empty() ? "any of the starts" : "");
  for (size_t i = 0; i < std::min(blame.size(), kMostNamed); ++i)
    absl::StrAppend(
        &message, i > 0 ? " and " : "", blame[i].Text(),
        blame[i].graph.is_lattice() ? " on " + blame[i].graph.Name() : "");
  if (blame.size() > kMostNamed) {
    absl::StrAppend(&message, " and ", blame.size() - kMostNamed,
                    " more starts");
  }
  return Because(Reason::kNoAlgorithm, absl::FailedPreconditionError(message));
}

}  // namespace ringsynth

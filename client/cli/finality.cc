#include "client/cli/finality.h"

#include <iostream>

#include "client/cli/model_options.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth::cli {

std::string Finality::Extent() const {
  if (undecided_classes == 0) return "a limit cut the search";
  return Counted(undecided_classes, "class is", "classes are") + " undecided";
}

std::string Finality::Line() const {
  if (!partial()) return "";
  return absl::StrCat("Not final: ", Printable(cut_by),
                      undecided_classes == 0 ? "" : "; " + Extent(), ".\n");
}

Finality FinalityOf(const v1::Summary& summary) {
  return {summary.coverage().undecided_reason(),
          summary.coverage().undecided()};
}

absl::StatusOr<v1::Summary> AskSummary(Session& session,
                                       const v1::Problem& problem) {
  v1::SynthesizeRequest request;
  *request.mutable_problem() = problem;
  request.set_strategy_id(
      session.arguments().Get("--strategy-id").value_or(""));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.Synthesize(request);
}

absl::StatusOr<Finality> AskFinality(Session& session,
                                     const v1::Problem& problem) {
  if (problem.scheduler() != v1::SCHEDULER_ASYNC && !ByObservation(problem))
    return Finality();
  ASSIGN_OR_RETURN(const v1::Summary summary, AskSummary(session, problem));
  return FinalityOf(summary);
}

absl::StatusOr<Exit> Conclude(Session& session, const v1::Problem& problem,
                              v1::Outlook outlook) {
  ASSIGN_OR_RETURN(const Finality finality,
                   In("cannot tell whether the strategy is final",
                      AskFinality(session, problem)));
  (session.arguments().Has("--json") ? std::cerr : session.out())
      << finality.Line();
  return outlook == v1::OUTLOOK_UNDECIDED ? Exit::kNoAnswer : finality.exit();
}

}  // namespace ringsynth::cli

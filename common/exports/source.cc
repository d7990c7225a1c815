#include "common/exports/source.h"

#include "common/base/status.h"
#include "common/messages/starts.h"

namespace ringsynth::exports {

absl::StatusOr<v1::Summary> AskSummary(Source& source,
                                       const v1::Problem& problem,
                                       const std::string& strategy_id) {
  v1::SynthesizeRequest request;
  *request.mutable_problem() = problem;
  request.set_strategy_id(strategy_id);
  return source.Synthesize(request);
}

absl::StatusOr<Finality> AskFinality(Source& source, const v1::Problem& problem,
                                     const std::string& strategy_id) {
  if (!IsSearched(problem)) return Finality();
  ASSIGN_OR_RETURN(const v1::Summary summary,
                   AskSummary(source, problem, strategy_id));
  return FinalityOf(summary);
}

}  // namespace ringsynth::exports

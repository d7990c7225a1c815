#include "common/messages/starts.h"

#include "common/base/status.h"
#include "common/messages/word.h"
#include "common/wire/wire.h"

namespace ringsynth {

bool ByObservation(const v1::Problem& problem) {
  const absl::StatusOr<ModelOptions> model = ModelOptionsIn(problem);
  return !model.ok() || Problem{.model = model->Over({}),
                                .method = static_cast<Method>(problem.method()),
                                .any_start = problem.any_start()}
                            .by_observation();
}

bool IsSearched(const v1::Problem& problem) {
  return problem.scheduler() == v1::SCHEDULER_ASYNC || ByObservation(problem);
}

void AdoptStarts(v1::StartSet& starts, v1::Problem& problem) {
  const bool takes_starts = problem.method() != v1::METHOD_TABLE_FREE ||
                            (starts.list().empty() && problem.robots() == 4);
  if (starts.ByteSizeLong() == 0 || !takes_starts) return;
  *problem.mutable_starts() = starts;
  if (problem.any_start() || problem.last_nodes() != 0) starts.Clear();
}

void SearchForSet(const v1::StartSet& starts, v1::Problem& problem) {
  const auto kind = static_cast<StartSet::Kind>(starts.kind());
  if (problem.has_starts() || problem.method() != v1::METHOD_UNSPECIFIED ||
      StartSet::Filter::Of(kind).shape == StartSet::Filter::Shape::kGatherable)
    return;
  problem.set_method(v1::METHOD_SEARCH);
  *problem.mutable_starts() = starts;
}

absl::StatusOr<v1::SynthesizeRequest> SynthesisOf(const v1::Problem& problem,
                                                  const v1::StartSet& starts) {
  v1::SynthesizeRequest request;
  *request.mutable_problem() = problem;
  SearchForSet(starts, *request.mutable_problem());
  if (starts.kind() != v1::StartSet::KIND_UNSPECIFIED &&
      !request.problem().has_starts()) {
    return BadInput("--start ", Word(starts.kind()),
                    " goes with a search under --scheduler async only, or in "
                    "another model; otherwise give gaps");
  }
  if (!ByObservation(request.problem()))
    *request.mutable_starts() = starts.list();
  return request;
}

}  // namespace ringsynth

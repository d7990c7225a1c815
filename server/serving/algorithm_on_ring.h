// What the robots run on one ring or graph, wherever it comes from, and its
// starts.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/serving/exact_on_demand.h"
#include "server/serving/served_strategy.h"
#include "server/serving/start_choice.h"

namespace ringsynth {

class AlgorithmOnRing {
 public:
  // The algorithm is that of `question`, on the graph of `problem` unless it is
  // for several. It is to run in the model of `problem`. The references must
  // outlive this.
  AlgorithmOnRing(const Sources& sources, Question question,
                  const Problem& problem, bool may_solve, const Limits& limits);

  // Call it first. It may wait for a solve.
  absl::Status Prepare();

  const ServedStrategy& strategy() const { return strategy_.value(); }
  const Algorithm& algorithm() const { return *algorithm_; }

  // `choice` and this must outlive them.
  ChosenStarts Starts(const StartChoice& choice) const;

  // A start of the question that the algorithm claims, with its robots spread
  // out if it claims such a one; if it claims none, any start. The same on
  // every call.
  absl::StatusOr<Run> SampleStart() const;

 private:
  const Sources& sources_;
  Question question_;
  const Problem& problem_;
  const Asker asker_;
  const Limits& limits_;
  std::optional<ExactOnDemand> optimal_;
  std::optional<ServedStrategy> strategy_;
  std::vector<Placement> served_starts_;
  std::shared_ptr<const Algorithm> algorithm_;
};

}  // namespace ringsynth

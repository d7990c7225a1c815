// What the robots run on one ring, wherever it comes from, and its starts.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/serving/served_strategy.h"
#include "server/serving/start_choice.h"

namespace ringsynth {

class AlgorithmOnRing {
 public:
  // A file, or else the server's strategy for a problem.
  struct Subject {
    const rules::AlgorithmFile* file = nullptr;
    Problem served;  // On whichever ring is asked, unless it is for a range.
    std::string pinned_id;
    bool may_solve = true;
  };

  // The references must outlive this.
  AlgorithmOnRing(const ServedStrategy::Sources& sources,
                  const Subject& subject, const Problem& problem,
                  const Limits& limits)
      : sources_(sources),
        subject_(subject),
        problem_(problem),
        limits_(limits) {}

  // Call it first. It may wait for a solve.
  absl::Status Prepare();

  const Algorithm& algorithm() const { return *algorithm_; }
  const std::string& strategy_id() const { return strategy_id_; }
  // A limit cut the search for the strategy.
  bool partial() const;

  // `choice` and this must outlive them.
  ChosenStarts Starts(const StartChoice& choice) const;

  // A start that the algorithm claims, with its robots spread out if it claims
  // such a one; if it claims none, any start. The same on every call.
  absl::StatusOr<Run> SampleStart() const;

 private:
  const ServedStrategy::Sources& sources_;
  const Subject& subject_;
  const Problem& problem_;
  const Limits& limits_;
  std::optional<ServedStrategy> optimal_;
  std::optional<ServedStrategy> strategy_;
  std::vector<Placement> served_starts_;
  std::shared_ptr<const Algorithm> algorithm_;
  std::string strategy_id_;
};

}  // namespace ringsynth

// Puts a user's question to the verifier, ring by ring.
#pragma once

#include <functional>
#include <string>

#include "server/serving/algorithm_on_ring.h"
#include "server/serving/finding.h"

namespace ringsynth {

inline constexpr int kMostRings = 10'000;

class Verification {
 public:
  using Subject = AlgorithmOnRing::Subject;

  // `sources` and the file must outlive this.
  Verification(const ServedStrategy::Sources& sources, Subject subject,
               StartChoice starts, Limits limits)
      : sources_(sources),
        subject_(std::move(subject)),
        starts_(std::move(starts)),
        limits_(std::move(limits)) {}

  // From the problem's ring to `last_nodes`, or to the first undecided ring.
  // `each` gets the rings in order, and returns false to cancel. The threads
  // change no finding.
  absl::StatusOr<Finding> OnRings(
      const Problem& first, int last_nodes,
      absl::FunctionRef<bool(const Finding&)> each) const;

  absl::StatusOr<std::string> ToPromela(const Problem& problem) const;

 private:
  bool Skips(Ring ring) const;
  // Empty if the ring has no start.
  absl::StatusOr<std::optional<Finding>> OnRing(const Problem& problem,
                                                const Limits& limits) const;

  const ServedStrategy::Sources& sources_;
  const Subject subject_;
  const StartChoice starts_;
  const Limits limits_;
};

}  // namespace ringsynth

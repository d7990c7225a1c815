// Puts a user's question to the verifier, ring by ring.
#pragma once

#include <functional>
#include <string>

#include "server/serving/finding.h"
#include "server/serving/served_strategy.h"

namespace ringsynth {

inline constexpr int kMostRings = 10'000;

class Verification {
 public:
  // What the robots run: a file, or else the server's strategy for a problem.
  struct Subject {
    const rules::AlgorithmFile* file = nullptr;
    Problem served;  // On each ring in turn, unless it is for a range.
    std::string pinned_id;
  };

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
  class OneRing;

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

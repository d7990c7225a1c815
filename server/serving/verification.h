// Puts a user's question to the verifier, graph by graph.
#pragma once

#include <functional>
#include <string>

#include "server/serving/algorithm_on_ring.h"
#include "server/serving/verified_rings.h"

namespace ringsynth {

inline constexpr int kMostRings = 10'000;

class Verification {
 public:
  // The algorithm is that of `question`. `sources` must outlive this.
  Verification(const Sources& sources, Question question, StartChoice starts,
               Limits limits)
      : sources_(sources),
        question_(std::move(question)),
        starts_(std::move(starts)),
        limits_(std::move(limits)) {}

  // On these ascending rings or graphs, or up to the first undecided one.
  // `each` gets the rings in order, and returns false to cancel. The threads
  // change no result.
  absl::StatusOr<VerifiedRings> OnRings(
      absl::Span<const Problem> asked,
      absl::FunctionRef<bool(const VerifiedRings&)> each) const;

  // What the algorithm does in each observation that its runs show, ascending.
  absl::StatusOr<std::vector<ObservationRule>> Tabulate(
      const Problem& problem) const;

  // `made` is told of the strategy that the model is of.
  absl::StatusOr<std::string> ToPromela(
      const Problem& problem,
      absl::FunctionRef<void(const ServedStrategy&)> made) const;

 private:
  bool Skips(const Problem& problem) const;
  // Empty if the ring has no start.
  absl::StatusOr<std::optional<VerifiedRings>> OnRing(
      const Problem& problem, const Limits& limits) const;

  const Sources& sources_;
  const Question question_;
  const StartChoice starts_;
  const Limits limits_;
};

}  // namespace ringsynth

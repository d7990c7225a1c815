// One ASYNC run of an algorithm, by the verifier's rules.
#pragma once

#include <optional>
#include <vector>

#include "server/check/run.h"
#include "server/check/state_graph.h"

namespace ringsynth::synth {

struct Play {
  enum class Ending { kGathered, kDeadlock, kTruncated };

  // Each is a look that decides to move, or a move.
  std::vector<check::RunStep> steps;
  Ending ending = Ending::kTruncated;
  int64_t moves = 0;
  // The worst case from the end; empty if unbounded, or a run from there fails.
  std::optional<int64_t> remaining_moves;
};

// With a seed the adversary picks any next state with equal chance. Without, it
// keeps the robots from gathering if it can, and else makes them move the most.
absl::StatusOr<Play> PlayFrom(Ring ring, const std::vector<int>& positions,
                              const rules::Algorithm& algorithm,
                              std::optional<uint64_t> seed, size_t most_steps,
                              const check::Limits& limits);

}  // namespace ringsynth::synth

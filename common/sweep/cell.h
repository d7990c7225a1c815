// One question of a sweep, and how it is asked.
#pragma once

#include <functional>
#include <optional>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/sweep/judgement.h"

namespace ringsynth::sweep {

inline constexpr absl::Duration kDefaultBudget = absl::Minutes(1);

struct Cell {
  // Judged already if it plainly has no start. Fails if the request contradicts
  // itself.
  static absl::StatusOr<Cell> Of(v1::SynthesizeRequest request);

  v1::SynthesizeRequest request;
  // Empty until it is asked, and for good if it is another part's.
  std::optional<Judgement> judgement;
};

using ProgressSink = std::function<void(const v1::Progress&)>;

// Makes a call that ends with DEADLINE_EXCEEDED once the budget is spent. Fails
// only if the next cell would fare no better with this server.
absl::StatusOr<Judgement> JudgeCall(
    absl::Duration budget,
    absl::FunctionRef<absl::StatusOr<v1::Summary>(const ProgressSink&)>
        synthesize);

}  // namespace ringsynth::sweep

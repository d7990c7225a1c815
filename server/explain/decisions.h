// Every decision that a decision function can give in a configuration.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "common/model/configuration.h"
#include "common/model/move.h"
#include "common/model/shared_views.h"

namespace ringsynth::explain {

enum class Walk {
  kGoOn,
  kPrune,  // No decision that adds further changes to this one is of interest.
  kStop,
};

// Visits each decision other than `base` once, starting with those that differ
// from it in the fewest views. Returns false if it was stopped.
bool WalkDecisions(absl::Span<const SharedView> views, const Decision& base,
                   absl::FunctionRef<Walk(const Decision&)> visit);

inline Decision AllStay(const Configuration& configuration) {
  Decision decision(configuration.tower_count(), Move::kStay);
  return decision;
}

}  // namespace ringsynth::explain

// Every decision that a decision function can give in a configuration.
#pragma once

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "common/ring/configuration.h"
#include "common/ring/move.h"

namespace ringsynth::explain {

// The towers that have one view, and so decide alike.
struct SharedView {
  struct Holder {
    int tower;
    bool mirrored;  // It reads the view the other way from the first holder.
  };

  // What the first holder may do, staying included.
  absl::Span<const Move> moves() const;
  void Set(Move move, Decision& decision) const;

  std::vector<Holder> holders;
  bool disoriented;
};

// In order of first holder.
std::vector<SharedView> SharedViews(const Configuration& configuration);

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

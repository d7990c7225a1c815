// Which towers have one view, and so decide alike.
#pragma once

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "common/model/config_class.h"

namespace ringsynth {

struct SharedView {
  struct Holder {
    int tower;
    bool mirrored;  // It reads the view the other way from the first holder.
  };

  // What the first holder may do, staying first.
  absl::Span<const Move> moves() const;
  void Set(Move move, Decision& decision) const;

  absl::InlinedVector<Holder, 2> holders;
  bool disoriented;
};

// In order of first holder.
using SharedViews = absl::InlinedVector<SharedView, 8>;

SharedViews SharedViewsOf(const Configuration& configuration);
// Of its rep(), and quicker, since the class knows its axis.
SharedViews SharedViewsOf(const ConfigClass& of);

}  // namespace ringsynth

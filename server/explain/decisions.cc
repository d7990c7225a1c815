#include "server/explain/decisions.h"

#include <deque>
#include <vector>

namespace ringsynth::explain {

bool WalkDecisions(absl::Span<const SharedView> views, const Decision& base,
                   absl::FunctionRef<Walk(const Decision&)> visit) {
  struct Change {
    size_t view;
    Move move;
  };
  // A decision, with the first view that may still change.
  struct Stem {
    Decision decision;
    size_t next_view;
  };
  std::vector<Change> changes;
  std::deque<Stem> stems;
  const auto try_change = [&](Decision decision, Change change) {
    views[change.view].Set(change.move, decision);
    const Walk walk = visit(decision);
    if (walk == Walk::kGoOn) {
      stems.push_back({std::move(decision), change.view + 1});
    }
    return walk;
  };

  // A change that is pruned on its own is pruned in any company.
  for (size_t view = 0; view < views.size(); ++view) {
    for (const Move move : views[view].moves()) {
      if (move == base[views[view].holders[0].tower]) continue;
      const Walk walk = try_change(base, {view, move});
      if (walk == Walk::kStop) return false;
      if (walk == Walk::kGoOn) changes.push_back({view, move});
    }
  }
  for (; !stems.empty(); stems.pop_front()) {
    for (const Change change : changes) {
      if (change.view >= stems.front().next_view &&
          try_change(stems.front().decision, change) == Walk::kStop) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace ringsynth::explain

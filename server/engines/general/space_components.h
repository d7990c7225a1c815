#pragma once

#include "server/engines/general/space.h"
#include "server/search/components.h"

namespace ringsynth::search::general {

// The components of a space, over those edges that a caller's test lets pass.
class SpaceComponents {
 public:
  SpaceComponents(const Space& space, Budget& budget)
      : space_(space), budget_(budget) {}

  void Reset() { components_.Reset(space_.atoms()); }
  int PlaceOf(Atom atom) const { return components_.PlaceOf(atom); }

  template <typename Passes, typename Visit>
  bool From(Atom root, Passes passes, Visit visit) {
    const auto next = [&](Atom atom, uint32_t& cursor) -> std::optional<Atom> {
      const Space::Node& node = space_[atom];
      if (cursor == 0) budget_.Spend(2 + std::ssize(node.edges));
      while (cursor < node.edges.size()) {
        const Edge& edge = node.edges[cursor++];
        if (passes(node, edge)) return edge.to;
      }
      return std::nullopt;
    };
    return components_.From(root, next, visit);
  }

 private:
  const Space& space_;
  Budget& budget_;
  Components components_;
};

}  // namespace ringsynth::search::general

// Tarjan's strongly connected components, over those edges of a space that a
// caller's test lets pass.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "server/synth/general/space.h"

namespace ringsynth::synth::general {

class Components {
 public:
  Components(const Space& space, Budget& budget)
      : space_(space), budget_(budget) {}

  // Forgets what was visited.
  void Reset() {
    marks_.resize(space_.atoms());
    first_ = clock_;
  }

  // Visits the components that `root` reaches and that are new since Reset(),
  // each after all that it leads to. Stops, with false, when a visit is false.
  template <typename Passes, typename Visit>
  bool From(Atom root, Passes passes, Visit visit) {
    if (marks_[root].order >= first_) return true;
    path_.clear();
    open_.clear();
    Enter(root);
    while (!path_.empty()) {
      Frame& top = path_.back();
      const Space::Node& node = space_[top.atom];
      if (top.next_edge < node.edges.size()) {
        const Edge& edge = node.edges[top.next_edge++];
        if (!passes(node, edge)) continue;
        if (const Mark mark = marks_[edge.to]; mark.order < first_) {
          Enter(edge.to);
        } else if (IsOpen(edge.to)) {
          top.low = std::min(top.low, mark.order);
        }
        continue;
      }
      const Frame done = top;
      path_.pop_back();
      if (done.low < marks_[done.atom].order) {
        path_.back().low = std::min(path_.back().low, done.low);
        continue;
      }
      bottom_ = marks_[done.atom].place;
      const auto members = absl::MakeConstSpan(open_).subspan(bottom_);
      if (!visit(members)) return false;
      open_.resize(bottom_);
    }
    return true;
  }

  // During a visit: the place of an atom among the members, or -1.
  int PlaceOf(Atom atom) const {
    const uint32_t place = marks_[atom].place;
    return place >= bottom_ && IsOpen(atom) ? static_cast<int>(place - bottom_)
                                            : -1;
  }

 private:
  struct Mark {
    int64_t order = 0;
    uint32_t place = 0;  // In `open_`.
  };

  struct Frame {
    Atom atom;
    uint32_t next_edge;
    int64_t low;
  };

  bool IsOpen(Atom atom) const {
    const uint32_t place = marks_[atom].place;
    return place < open_.size() && open_[place] == atom;
  }

  void Enter(Atom atom) {
    budget_.Spend(2 + std::ssize(space_[atom].edges));
    marks_[atom] = {clock_, static_cast<uint32_t>(open_.size())};
    path_.push_back({atom, 0, clock_++});
    open_.push_back(atom);
  }

  const Space& space_;
  Budget& budget_;
  std::vector<Mark> marks_;
  std::vector<Frame> path_;
  std::vector<Atom> open_;
  int64_t clock_ = 1;
  int64_t first_ = 1;
  uint32_t bottom_ = 0;
};

}  // namespace ringsynth::synth::general

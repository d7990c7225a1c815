// Tarjan's strongly connected components, with its stacks on the heap.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/types/span.h"

namespace ringsynth::search {

class Components {
 public:
  using Vertex = uint32_t;

  // Forgets what was visited, in a graph that now has so many vertices.
  void Reset(size_t vertices) {
    marks_.resize(vertices);
    first_ = clock_;
  }

  // Visits the components that `root` reaches and that are new since Reset(),
  // each after all that it leads to. Stops, with false, when a visit is false.
  //
  // `next(vertex, cursor)` gives a further successor, or none at the end. The
  // cursor is 0 in the first call for a vertex, and `next` advances it.
  template <typename Next, typename Visit>
  bool From(Vertex root, Next next, Visit visit) {
    if (marks_[root].order >= first_) return true;
    path_.clear();
    open_.clear();
    Enter(root);
    while (!path_.empty()) {
      Frame& top = path_.back();
      if (const std::optional<Vertex> to = next(top.vertex, top.cursor)) {
        if (const Mark mark = marks_[*to]; mark.order < first_) {
          Enter(*to);
        } else if (IsOpen(*to)) {
          top.low = std::min(top.low, mark.order);
        }
        continue;
      }
      const Frame done = top;
      path_.pop_back();
      if (done.low < marks_[done.vertex].order) {
        path_.back().low = std::min(path_.back().low, done.low);
        continue;
      }
      bottom_ = marks_[done.vertex].place;
      if (!visit(absl::MakeConstSpan(open_).subspan(bottom_))) return false;
      open_.resize(bottom_);
    }
    return true;
  }

  // During a visit: the place of a vertex among the members, or -1.
  int PlaceOf(Vertex vertex) const {
    const uint32_t place = marks_[vertex].place;
    return place >= bottom_ && IsOpen(vertex)
               ? static_cast<int>(place - bottom_)
               : -1;
  }

 private:
  struct Mark {
    int64_t order = 0;
    uint32_t place = 0;  // In `open_`.
  };

  struct Frame {
    Vertex vertex;
    uint32_t cursor;
    int64_t low;
  };

  bool IsOpen(Vertex vertex) const {
    const uint32_t place = marks_[vertex].place;
    return place < open_.size() && open_[place] == vertex;
  }

  void Enter(Vertex vertex) {
    marks_[vertex] = {clock_, static_cast<uint32_t>(open_.size())};
    path_.push_back({vertex, 0, clock_++});
    open_.push_back(vertex);
  }

  std::vector<Mark> marks_;
  std::vector<Frame> path_;
  std::vector<Vertex> open_;
  int64_t clock_ = 1;
  int64_t first_ = 1;
  uint32_t bottom_ = 0;
};

}  // namespace ringsynth::search

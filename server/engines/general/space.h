// The states and observations that the search has met, and the edges between
// them. It grows on demand, since all algorithms together reach far more states
// than any search looks at.
//
// Each start, state and option is an atom:
//   a start    the algorithm does the task from it;
//   a state    every fair run from it does the task, or to explore, comes to
//              rest; if it watches a node, every fair run visits that node;
//   an option  the algorithm takes this action on this observation.
// So an edge is a clause: its state and its option imply its target.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "common/model/algorithm.h"
#include "server/engines/general/packed_observation.h"
#include "server/search/cdcl/atom.h"

namespace ringsynth::search::general {

using ViewId = uint32_t;

// An observation, and its options.
struct View {
  Observation seen;
  Atom idle;    // The option to do nothing. The others follow it.
  int moves;    // Two for a disoriented robot, else three.
  int options;  // For each light, each move.
};

struct Edge {
  // kFalse after a collision or a swap, and kTrue if the watched node is
  // visited.
  Atom to;
  Atom option = kTrue;
  uint64_t renaming = 0;
  Turn turn;
  Robots actors = 0;
  uint8_t moves = 0;
  bool mirrored : 1 = false;
  bool idle : 1 = false;  // It changes nothing at all.
};

struct Looker {
  ViewId view;
  uint8_t robot;
  int8_t way;
};

class Space {
 public:
  enum class Kind : uint8_t { kSwitch, kStart, kState, kOption };

  struct Node {
    std::vector<Edge> edges;
    // A state's number, an option's view, or a start's place in starts_.
    uint32_t id = 0;
    uint32_t first_looker = 0;
    Robots owed = 0;  // Fairness: those that have not crashed.
    uint8_t lookers = 0;
    Kind kind = Kind::kSwitch;
    bool expanded = false;
    bool watching = false;
    bool gathered = false;
  };

  Space(const Model& model, int robots, Budget& budget);

  // An atom that means what its user says.
  Atom AddSwitch() { return Add({}); }
  // The algorithm has to do the task from each of `states`.
  Atom AddStart(std::vector<State> states);

  // Adds the lookers of a start or a state, and the edges that need no option.
  void Expand(Atom atom);
  // Adds the edges that an expanded state has with an option.
  void Extend(Atom state, Atom option);

  // Growth invalidates the references and spans.
  const Node& operator[](Atom atom) const { return nodes_[atom]; }
  const Edge& operator[](EdgeId id) const {
    return nodes_[id.from].edges[id.index];
  }
  const View& view(ViewId id) const { return views_[id]; }
  // Those with one view are adjacent.
  absl::Span<const Looker> LookersOf(Atom state) const {
    return absl::MakeSpan(lookers_).subspan(nodes_[state].first_looker,
                                            nodes_[state].lookers);
  }

  State StateOf(Atom state) const;
  const std::vector<State>& StatesOf(Atom start) const {
    return starts_[nodes_[start].id];
  }
  Action ActionOf(Atom option) const;

  const Model& model() const { return model_; }
  int robots() const { return robots_; }
  Atom atoms() const { return nodes_.size(); }
  ViewId views() const { return views_.size(); }
  int64_t states() const { return index_.size(); }

 private:
  Atom Add(Node node);
  ViewId Intern(const PackedObservation& sight);
  // Completes the edge with its target, and appends it.
  void Link(Atom from, Edge edge, const State& target);
  void Append(Atom from, const Edge& edge);
  void AddStep(Atom from, const State& state, Turn turn, Atom option);
  void AddWatches(Atom from, const State& state);
  void Begin(Atom start, const State& state);

  const Model model_;
  const int robots_;
  Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Looker> lookers_;
  std::vector<View> views_;
  std::vector<std::vector<State>> starts_;
  absl::flat_hash_map<PackedObservation::Key, ViewId> view_ids_;
  TupleIndex index_;
  std::vector<Atom> state_atoms_;
};

}  // namespace ringsynth::search::general

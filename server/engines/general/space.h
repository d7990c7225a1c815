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
#include <map>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "common/model/algorithm.h"
#include "server/engines/general/packed_observation.h"
#include "server/search/cdcl/atom.h"

namespace ringsynth::search::general {

using ViewId = uint32_t;

// An observation, and its options.
struct View {
  Observation seen;
  Atom idle;  // The option to do nothing. The others follow it.
  // Stay, and each move that the robot can tell from the others.
  absl::InlinedVector<Move, 8> moves;
  int options;  // For each light, each move.
};

struct Edge {
  // kFalse after a collision or a swap, and kTrue if the watched node is
  // visited.
  Atom to;
  Atom option = kTrue;
  uint64_t renaming : 48 = 0;
  uint64_t frame : 16 = 0;  // Both are as in the target's Orbit.
  Turn turn;
  Robots actors = 0;
  uint8_t moves = 0;
  bool idle = false;  // It changes nothing at all.
};

struct Looker {
  ViewId view;
  uint8_t robot;
  int8_t way;               // On a ring, as in PackedObservation.
  uint32_t first_port = 0;  // On another graph: its place in `moves_of_ports_`.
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

  Space(const Instance& instance, Budget& budget);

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
  // Visits each direction in which the robot may go if it takes the move with
  // this index in its view.
  void ForEachDirection(const State& state, Looker looker, int move,
                        absl::FunctionRef<void(int)> visit) const;

  const Model& model() const { return model_; }
  // No state watches a node: see neglect.h. Rings keep the search, and so the
  // strategies, that they were released with.
  bool needs_no_watches() const {
    return !graphs_.empty() && model_.task == Task::kPerpetual &&
           model_.scheduler == Scheduler::kFsync;
  }
  int robots() const { return robots_; }
  // Those of the instance; none for rings. The states point into them.
  absl::Span<const Graph> graphs() const { return graphs_; }
  Atom atoms() const { return nodes_.size(); }
  ViewId views() const { return views_.size(); }
  int64_t states() const { return index_.size(); }

 private:
  Atom Add(Node node);
  ViewId AddView(Observation seen, absl::InlinedVector<Move, 8> moves);
  Looker LookOnRing(const State& state, int robot);
  Looker LookOnGraph(const State& state, int robot);
  // Completes the edge with its target, and appends it.
  void Link(Atom from, Edge edge, const State& target);
  void Append(Atom from, const Edge& edge);
  void AddStep(Atom from, const State& state, Turn turn, Atom option);
  void AddWatches(Atom from, const State& state);
  void Begin(Atom start, const State& state);

  const Model model_;
  const int robots_;
  const std::vector<Graph> graphs_;
  Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Looker> lookers_;
  std::vector<View> views_;
  std::vector<std::vector<State>> starts_;
  absl::flat_hash_map<PackedObservation::Key, ViewId> view_ids_;
  // On graphs that are no rings: each reading so far, with the view and the
  // first port of its looker.
  std::map<Observation, Looker> readings_;
  std::map<Observation, ViewId> least_readings_;
  // For each port of such a reading, the index of its move in the view; 0 for a
  // wall.
  std::vector<uint8_t> moves_of_ports_;
  TupleIndex index_;
  std::vector<Atom> state_atoms_;
};

}  // namespace ringsynth::search::general

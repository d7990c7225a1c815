#include "server/check/state_graph.h"

#include <algorithm>

#include "server/check/fairness.h"

namespace ringsynth::check {
namespace {

// With the deque's own overhead.
template <typename T>
int64_t BytesOf(const std::deque<T>& items) {
  return std::ssize(items) * int64_t{sizeof(T)} * 9 / 8;
}

Limits WithinIds(Limits limits) {
  limits.states = std::min(limits.states, TupleIndex::kMaxSize);
  return limits;
}

}  // namespace

StateGraph::StateGraph(Ring ring, Scheduler scheduler,
                       const Algorithm& algorithm, Limits limits)
    : stepper_(ring, scheduler, algorithm),
      budget_(WithinIds(std::move(limits))),
      index_(Orbit::NewIndex(ring)) {
  RINGSYNTH_CHECK(ring.robots <= kMaxAlgorithmRobots);
}

absl::StatusOr<Id> StateGraph::Explore(const Configuration& start) {
  RINGSYNTH_CHECK(start.ring() == stepper_.ring());
  RETURN_IF_ERROR(status_);
  absl::StatusOr<Id> id = Search(StartingIn(start));
  status_ = id.status();
  return id;
}

std::optional<Worst> StateGraph::WorstFrom(Id id) const {
  const Node& node = nodes_[id];
  RINGSYNTH_CHECK(node.phase == Phase::kClosed);
  if (node.fate != Fate::kHolds) return std::nullopt;
  return Worst{node.moves, node.rounds};
}

Id StateGraph::IdOf(State state) const {
  for (Robot& robot : state) robot.marked = false;
  const std::optional<Id> id =
      index_.Find(Orbit::Of(stepper_.ring(), state).word);
  RINGSYNTH_CHECK(id.has_value());
  return *id;
}

int64_t StateGraph::bytes() const {
  return index_.bytes() + BytesOf(nodes_) + BytesOf(open_) + BytesOf(path_) +
         BytesOf(edges_);
}

absl::StatusOr<Id> StateGraph::Intern(const State& state) {
  const Id id = index_.Insert(Orbit::Of(stepper_.ring(), state).word);
  if (id == nodes_.size()) nodes_.emplace_back();
  RETURN_IF_ERROR(budget_.Admit(size(), bytes()));
  return id;
}

absl::StatusOr<Id> StateGraph::Search(const State& start) {
  ASSIGN_OR_RETURN(const Id root, Intern(start));
  if (nodes_[root].phase == Phase::kSeen) RETURN_IF_ERROR(Open(root));
  while (!path_.empty()) {
    Visit& visit = path_.back();
    Node& node = nodes_[visit.id];
    if (edges_.size() == visit.first_edge) {
      const Visit done = visit;
      path_.pop_back();
      if (done.low == node.link) {
        RETURN_IF_ERROR(Close(done));
      } else {
        path_.back().low = std::min(path_.back().low, done.low);
      }
      continue;
    }
    const Edge edge = edges_.back();
    const Node& next = nodes_[edge.to];
    if (next.phase == Phase::kSeen) {
      // The edge stays, and is taken up again once its end has been explored.
      RETURN_IF_ERROR(Open(edge.to));
      continue;
    }
    edges_.pop_back();
    if (next.phase == Phase::kOpen) {
      visit.low = std::min(visit.low, next.link);
      visit.on_cycle = true;
    } else {
      node.fate = std::max({node.fate, std::min({next.fate, Fate::kFails})});
      node.moves = std::max<int64_t>({node.moves, next.moves + edge.moves});
      node.rounds = std::max(node.rounds, next.rounds + 1);
    }
  }
  return root;
}

absl::Status StateGraph::Open(Id id) {
  Node& node = nodes_[id];
  node.phase = Phase::kOpen;
  node.link = static_cast<uint32_t>(open_.size());
  open_.push_back(id);
  path_.push_back({id, node.link, edges_.size()});

  const State state = StateOf(id);
  const auto add_edge = [&](const Step& step) -> absl::Status {
    ASSIGN_OR_RETURN(const Id to, Intern(step.next));
    edges_.push_back({to, step.moves});
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(const RobotSet staying,
                   stepper_.ForEachStep(state, add_edge));
  const bool apart = std::ranges::count(state, state[0]) < state.size();
  if (staying == AllOf(state.size()) && apart) node.fate = Fate::kTrap;
  return absl::OkStatus();
}

absl::Status StateGraph::Close(const Visit& root) {
  const auto members = open_.begin() + root.low;
  Fate fate = nodes_[root.id].fate;
  if (root.on_cycle) {
    // Looks alone never lead back, so each turn round a cycle costs a move.
    ASSIGN_OR_RETURN(const bool fair, IsFairComponent(root.low));
    fate = fair ? Fate::kTrap : Fate::kHoldsUnbounded;
    std::for_each(members, open_.end(),
                  [&](Id id) { fate = std::max({fate, nodes_[id].fate}); });
  }
  std::for_each(members, open_.end(), [&](Id id) {
    nodes_[id].fate = fate;
    nodes_[id].phase = Phase::kClosed;
    nodes_[id].link = root.id;
  });
  open_.erase(members, open_.end());
  return absl::OkStatus();
}

absl::StatusOr<bool> StateGraph::IsFairComponent(uint32_t first) {
  const Ring ring = stepper_.ring();
  const size_t members = open_.size() - first;
  RETURN_IF_ERROR(
      budget_.Admit(size(), bytes() + FairnessBytes(members, ring.robots)));
  const auto state_of = [&](size_t member) {
    return StateOf(open_[first + member]);
  };
  const auto member_of = [&](const Orbit& orbit) -> std::optional<size_t> {
    const Node& node = nodes_[index_.Find(orbit.word).value()];
    if (node.phase != Phase::kOpen) return std::nullopt;
    return node.link - first;
  };
  return HasFairCycle({members, state_of, member_of}, stepper_, budget_);
}

}  // namespace ringsynth::check

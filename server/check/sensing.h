// What the robots of a state observe, and what the algorithm tells them.
#pragma once

#include <vector>

#include "common/model/algorithm.h"
#include "server/check/state.h"

namespace ringsynth::check {

// What the algorithm tells a robot, in the graph's own directions.
struct Order : Action {
  // On a graph that is no ring: the ports that the adversary may choose among.
  PortSet ways = 0;
};

// One for each robot.
using Actions = absl::InlinedVector<Order, 16>;

class Sensing {
 public:
  // `algorithm` must outlive this.
  Sensing(Ring ring, const Model& model, const Algorithm& algorithm);

  // For the robots in `looking`. The others stay as they are.
  absl::StatusOr<Actions> Look(const State& state, RobotSet looking);

  // The rules that have decided for no robot so far.
  std::vector<int> UnfiredRules() const;

 private:
  struct Memo {
    Observation seen;
    Order order;
  };

  // Fills `seen_` from crowds_[first], the first on its node.
  void Observe(int first);
  absl::StatusOr<Action> Ask();
  absl::StatusOr<Actions> LookOnGraph(const State& state, RobotSet looking);
  absl::StatusOr<Order> Recall(const Observation& seen, bool disoriented);
  absl::StatusOr<Order> Decide(const Observation& seen, bool disoriented);
  absl::Status Unsuited(const Observation& seen) const;

  const Ring ring_;
  const Model model_;
  const Sensor sensor_;
  const Algorithm& algorithm_;
  std::vector<bool> fired_;
  // The robots of one colour on one node; their offset is from node 0.
  absl::InlinedVector<Sighting, 16> crowds_;
  Observation seen_;
  // Recent answers, by hash. States that differ only in what is pending, or in
  // what is out of sight, come close together in a search. Empty if there are
  // none such.
  std::vector<Memo> memos_;
};

}  // namespace ringsynth::check

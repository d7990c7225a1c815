// Symmetry reduction renames robots at every step, so "each position acts
// somewhere in the component" says nothing about each robot. Instead the robots
// of member 0 are followed along a spanning tree, which gives every position of
// every member an owner. Each remaining edge, and each pair of equal robots,
// shows that two owners can trade roles without leaving the component. A robot
// can act again and again exactly if an owner that it can trade with acts.
#include "server/check/fairness.h"

#include <numeric>
#include <vector>

namespace ringsynth::check {
namespace {

class Roles {
 public:
  explicit Roles(int robots) {
    for (int i = 0; i < robots; ++i) partners_.push_back(Only(i));
  }

  void Trade(int a, int b) {
    if (partners_[a] == partners_[b]) return;
    const RobotSet both = partners_[a] | partners_[b];
    for (RobotSet& partners : partners_) {
      if ((partners & both) != 0) partners = both;
    }
  }

  void Act(RobotSet positions, const uint8_t* owners) {
    for (size_t i = 0; i < partners_.size(); ++i) {
      if ((positions & Only(i)) != 0) acting_ |= Only(owners[i]);
    }
  }

  bool AllCanAct() const {
    return std::ranges::all_of(partners_, [&](RobotSet partners) {
      return (partners & acting_) != 0;
    });
  }

 private:
  absl::InlinedVector<RobotSet, 16> partners_;
  RobotSet acting_ = 0;
};

}  // namespace

absl::StatusOr<bool> HasFairCycle(const Component& component,
                                  const Orbits& orbits, Stepper& stepper,
                                  Budget& budget) {
  constexpr uint8_t kUnreached = 0xFF;
  const Ring ring = stepper.ring();
  Roles roles(ring.robots);
  std::vector<uint8_t> all_owners(component.size * ring.robots, kUnreached);
  std::iota(all_owners.begin(), all_owners.begin() + ring.robots, 0);
  std::vector<uint32_t> queue = {0};
  queue.reserve(component.size);

  for (size_t head = 0; head < queue.size() && !roles.AllCanAct(); ++head) {
    const State state = component.state_of(queue[head]);
    const uint8_t* const owners =
        &all_owners[size_t{queue[head]} * ring.robots];
    for (int i = 0; i < ring.robots; ++i) {
      for (int j = 0; j < i; ++j) {
        if (state.robots[i] == state.robots[j])
          roles.Trade(owners[i], owners[j]);
      }
    }
    const auto follow = [&](const Step& step) {
      const Orbit orbit = orbits.Of(step.next);
      if (const std::optional<size_t> member = component.member_of(orbit)) {
        roles.Act(step.actors, owners);
        uint8_t* const theirs = &all_owners[*member * ring.robots];
        if (theirs[0] == kUnreached) queue.push_back(*member);
        for (int i = 0; i < ring.robots; ++i) {
          if (theirs[i] == kUnreached) theirs[i] = owners[orbit.robots[i]];
          roles.Trade(theirs[i], owners[orbit.robots[i]]);
        }
      }
      return budget.Poll();
    };
    ASSIGN_OR_RETURN(const RobotSet idle, stepper.ForEachStep(state, follow));
    roles.Act(idle, owners);
  }
  return roles.AllCanAct();
}

int64_t FairnessBytes(size_t members, int robots) {
  return static_cast<int64_t>(members * (robots + sizeof(uint32_t)));
}

}  // namespace ringsynth::check

#include "common/model/step.h"

#include "common/base/status.h"

namespace ringsynth {
namespace {

// Picks a split for each moving tower in turn.
class Adversary {
 public:
  Adversary(const Configuration& configuration, const Decision& decision,
            Scheduler scheduler, absl::FunctionRef<bool(const Outcome&)> visit)
      : configuration_(configuration),
        decision_(decision),
        all_act_(AllAct(scheduler)),
        visit_(visit),
        splits_(decision.size()) {}

  bool PickFrom(size_t tower, int moved) {
    while (tower < decision_.size() && decision_[tower] == Move::kStay) ++tower;
    if (tower == decision_.size()) {
      return moved == 0 ||
             visit_({Apply(configuration_, splits_), moved, splits_});
    }
    const Move move = decision_[tower];
    const int robots = configuration_.towers()[tower].robots;
    for (int acting = robots; acting >= (all_act_ ? robots : 0); --acting) {
      const int most = move == Move::kBackward ? 0 : acting;
      const int least = move == Move::kForward ? acting : 0;
      for (int forward = most; forward >= least; --forward) {
        splits_[tower] = {forward, acting - forward};
        if (!PickFrom(tower + 1, moved + acting)) return false;
      }
    }
    return true;
  }

 private:
  const Configuration& configuration_;
  const Decision& decision_;
  const bool all_act_;
  const absl::FunctionRef<bool(const Outcome&)> visit_;
  absl::InlinedVector<Split, 12> splits_;
};

}  // namespace

bool AllAct(Scheduler scheduler) {
  switch (scheduler) {
    case Scheduler::kFsync:
      return true;
    case Scheduler::kSsync:
      return false;
    case Scheduler::kAsync:
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      break;
  }
  CheckFailed("the scheduler is synchronous", __FILE__, __LINE__);
}

Configuration Apply(const Configuration& configuration,
                    absl::Span<const Split> splits) {
  const Ring ring = configuration.ring();
  Towers towers;
  const auto place = [&](int node, int robots) {
    if (robots > 0) towers.push_back({ring.Wrap(node), robots});
  };
  for (size_t i = 0; i < splits.size(); ++i) {
    const auto [node, robots] = configuration.towers()[i];
    place(node - 1, splits[i].backward);
    place(node, robots - splits[i].forward - splits[i].backward);
    place(node + 1, splits[i].forward);
  }
  return {ring, std::move(towers)};
}

bool ForEachOutcome(const Configuration& configuration,
                    const Decision& decision, Scheduler scheduler,
                    absl::FunctionRef<bool(const Outcome&)> visit) {
  return Adversary(configuration, decision, scheduler, visit).PickFrom(0, 0);
}

}  // namespace ringsynth

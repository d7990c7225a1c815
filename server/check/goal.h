// What each task asks of states and steps.
#pragma once

#include <optional>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/types/span.h"
#include "common/model/run.h"
#include "server/check/state.h"

namespace ringsynth::check {

class Goal {
 public:
  Goal(Ring ring, const Model& model)
      : ring_(ring),
        task_(model.task),
        on_ring_(model.graph.is_ring()),
        exclusive_(model.forbids_collisions()) {}

  bool on_ring() const { return on_ring_; }

  // `lights` is empty if all are the first colour.
  State Start(absl::Span<const int> positions,
              absl::Span<const Colour> lights) const;

  // Whether steps have to pass through Follow().
  bool follows_steps() const { return task_ != Task::kGather || exclusive_; }
  // Brings the task's part of `next` up to date. False if the adversary may not
  // take this step, since it visits the node that it is to keep unvisited.
  bool Follow(const State& before, State& next) const;

  // The collision or swap that has failed the task at once. Only the step
  // before can tell who swapped with whom.
  std::optional<Run::Violation> Struck(const State& state) const;

  // Whether a fair run fails that stays for ever in the component of `state`.
  // If not, a perpetual task still depends on ForEachWatch().
  bool FailsIfKept(const State& state, bool moving) const;
  // How it fails.
  Run::Violation ViolationIn(const State& state, bool moving) const;

  // A perpetual task fails if some node is, from some time on, left unvisited.
  // Visits `state` with each such undertaking, until a visit returns false.
  void ForEachWatch(const State& state,
                    absl::FunctionRef<bool(const State&)> visit) const;

 private:
  void Visit(int node, State& state) const;

  Ring ring_;
  Task task_;
  bool on_ring_;
  bool exclusive_;
};

}  // namespace ringsynth::check

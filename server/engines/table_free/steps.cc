#include "server/engines/table_free/steps.h"

#include <algorithm>

#include "common/model/step.h"
#include "server/engines/table_free/cases.h"

namespace ringsynth::table_free {

// A half ring cannot lie within a stretch of Weber nodes, so its ends tell.
int64_t Approached(const Configuration& rep, const Weber& weber, int tower,
                   int direction) {
  return std::ranges::count_if(weber.towers, [&](int target) {
    return Approaches(rep.ring(), rep.towers()[tower].node, direction,
                      rep.towers()[target].node);
  });
}

Decision StepOf(const Configuration& rep, int tower, int direction) {
  return direction > 0 ? Converge(rep, tower, -1) : Converge(rep, -1, tower);
}

Decision Converge(const Configuration& rep, int forward, int backward) {
  Decision decision(rep.tower_count(), Move::kStay);
  if (forward >= 0) decision[forward] = Move::kForward;
  if (backward >= 0) decision[backward] = Move::kBackward;
  return decision;
}

std::optional<Decision> FirstNarrowingStep(
    const ConfigClass& of, const Weber& weber,
    absl::FunctionRef<bool(int tower)> may_step,
    absl::FunctionRef<bool(const ConfigClass&)> good) {
  const Configuration& rep = of.rep();
  const auto is_good = [&](const Outcome& outcome) {
    return good(ConfigClass::Of(outcome.next));
  };
  Decision decision(rep.tower_count(), Move::kStay);
  for (int i = 0; i < rep.tower_count(); ++i) {
    if (!may_step(i)) continue;
    for (const int direction : {1, -1}) {
      const int64_t approached = Approached(rep, weber, i, direction);
      if (approached == 0 || approached == std::ssize(weber.towers)) continue;
      decision[i] = of.Twin(i) == i ? Move::kEither : Toward(direction);
      if (ForEachOutcome(rep, decision, Scheduler::kSsync, is_good))
        return decision;
    }
    decision[i] = Move::kStay;
  }
  return std::nullopt;
}

}  // namespace ringsynth::table_free

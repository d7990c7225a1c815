#include "server/proof/collision.h"

#include <algorithm>
#include <deque>
#include <vector>

#include "server/check/narrate.h"
#include "server/check/orbit.h"
#include "server/check/replay.h"

namespace ringsynth::proof {

absl::StatusOr<std::optional<Run>> FindCollision(const Algorithm& algorithm,
                                                 Model model,
                                                 const Configuration& start,
                                                 const Limits& limits) {
  struct Arrival {
    check::Turn turn;
    int64_t from;
  };
  model.task = Task::kExclusivePerpetual;
  check::Stepper stepper(start.ring(), model, algorithm);
  const check::Orbits orbits(start.ring(), model);
  TupleIndex seen = orbits.NewIndex();
  Budget budget(limits);
  std::deque<Arrival> arrivals = {
      {{stepper.goal().Start(start.Positions(), {}), 0}, -1}};
  int64_t at = 0;
  const auto arrive = [&](const check::Step& step) {
    const int64_t known = seen.size();
    if (seen.Insert(orbits.Of(step.next).word) == known) {
      // A step leaves out the robots that stay, but FSYNC gives each a turn.
      const check::RobotSet actors = model.scheduler == Scheduler::kFsync
                                         ? check::AllOf(step.next.robots.size())
                                         : step.actors;
      arrivals.push_back({{step.next, actors}, at});
    }
    const int64_t bytes_each = 2 * sizeof(Arrival);
    return budget.Admit(known, seen.bytes() + known * bytes_each);
  };
  while (!stepper.goal().Struck(arrivals[at].turn.state)) {
    RETURN_IF_ERROR(
        stepper.ForEachStep(arrivals[at].turn.state, arrive).status());
    if (++at == std::ssize(arrivals)) return std::nullopt;
  }
  std::vector<check::Turn> turns;
  for (; at >= 0; at = arrivals[at].from) turns.push_back(arrivals[at].turn);
  std::ranges::reverse(turns);
  ASSIGN_OR_RETURN(Run run, check::Narrate(stepper, turns));
  RETURN_IF_ERROR(check::Replay(run, algorithm));
  return run;
}

}  // namespace ringsynth::proof

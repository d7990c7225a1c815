#include "server/check/replay.h"

#include <algorithm>
#include <deque>
#include <set>

#include "common/base/status.h"
#include "common/model/readings.h"
#include "server/check/outcome.h"

namespace ringsynth::check {
namespace {

using Phase = Run::Event::Phase;

absl::Status Require(bool holds, absl::string_view otherwise) {
  if (holds) return absl::OkStatus();
  return absl::InternalError(
      absl::StrCat("the run does not replay: ", otherwise));
}

// Named robots on numbered nodes.
struct Fleet {
  // What the algorithm tells a robot that faces forward.
  absl::StatusOr<Action> Told(int robot) const {
    ASSIGN_OR_RETURN(const Ruling ruling, algorithm->Decide(Seen(robot)));
    return ruling.action;
  }

  Observation Seen(int robot) const {
    return Observation::Of(ring, model, positions, lights, robot);
  }

  bool Busy(int robot) const {
    return pending[robot] != Move::kStay || chosen[robot] != lights[robot];
  }
  int Alive() const { return ring.robots - static_cast<int>(crashed.size()); }

  absl::Status CheckLook(const Run::Event& event) const {
    RETURN_IF_ERROR(
        Require(!Busy(event.robot), "a robot looks before its turn is over"));
    ASSIGN_OR_RETURN(const Action told, Told(event.robot));
    const Observation seen = Seen(event.robot);
    const bool directed =
        HasPort(event.move)
            ? (WaysOf(model, seen, told.move) & OnlyPort(PortOf(event.move))) !=
                  0
            : told.move == Move::kEither && Direction(event.move) != 0;
    return Require(
        event.disoriented == IsDirected(model, seen, told.move) &&
            (event.disoriented ? directed : event.move == told.move) &&
            event.light == told.light,
        "a robot disobeys the algorithm");
  }

  // The first turns fix the order, and later ones keep to it.
  bool TakeTurn(int robot) {
    if (queue.size() == Alive()) {
      if (queue.front() != robot) return false;
      queue.pop_front();
    }
    queue.push_back(robot);
    return std::ranges::count(queue, robot) == 1;
  }

  bool SchedulerPicks(const std::vector<Run::Event>& events) {
    if (events.size() == 1 && events[0].phase == Phase::kCrash)
      return crashed.size() < model.crashes;
    const auto whole = static_cast<size_t>(
        std::ranges::count(events, Phase::kLookAndMove, &Run::Event::phase));
    const bool all_whole = whole == events.size();
    switch (model.scheduler) {
      case Scheduler::kFsync:
        return all_whole && whole == Alive();
      case Scheduler::kSsync:
        return all_whole && whole >= 1;
      case Scheduler::kAsync:
        return events.size() == 1 && whole == 0;
      case Scheduler::kSequential:
        return all_whole && whole == 1;
      case Scheduler::kRoundRobin:
        break;
    }
    return all_whole && whole == 1 && TakeTurn(events[0].robot);
  }

  // All robots of a step look at `before`.
  absl::Status Apply(const Run::Event& event, const Fleet& before) {
    const int robot = event.robot;
    const Phase phase = event.phase;
    if (phase == Phase::kCrash) {
      crashed.insert(robot);
      std::erase(queue, robot);
      pending[robot] = Move::kStay;
      chosen[robot] = lights[robot];
      return absl::OkStatus();
    }
    if (phase == Phase::kLook || phase == Phase::kLookAndMove) {
      RETURN_IF_ERROR(before.CheckLook(event));
      pending[robot] = event.move;
      chosen[robot] = event.light;
    } else {
      const bool light_is_due = chosen[robot] != lights[robot];
      RETURN_IF_ERROR(Require(
          Busy(robot) && light_is_due == (phase == Phase::kLight) &&
              event.move == pending[robot] && event.light == chosen[robot],
          "a robot does what is not pending"));
    }
    if (phase != Phase::kLook) lights[robot] = chosen[robot];
    if (phase == Phase::kMove || phase == Phase::kLookAndMove) {
      positions[robot] =
          model.graph.After(ring, positions[robot], Direction(pending[robot]));
      pending[robot] = Move::kStay;
    }
    return absl::OkStatus();
  }

  absl::Status Play(const Run::Step& step) {
    int previous = -1;
    for (const Run::Event& event : step.events) {
      RETURN_IF_ERROR(Require(previous < event.robot &&
                                  event.robot < ring.robots &&
                                  !crashed.contains(event.robot),
                              "there is no such robot to act"));
      previous = event.robot;
    }
    RETURN_IF_ERROR(Require(SchedulerPicks(step.events),
                            "the scheduler cannot pick these robots"));
    const Fleet before = *this;
    for (const Run::Event& event : step.events)
      RETURN_IF_ERROR(Apply(event, before));
    Run::Snapshot result{positions};
    const bool async = model.scheduler == Scheduler::kAsync;
    if (async) result.pending = pending;
    if (model.colours > 1) result.lights = lights;
    if (async && model.colours > 1) result.pending_lights = chosen;
    return Require(step.after == result, "a step misstates its result");
  }

  // Nothing is pending, and nothing would be decided.
  absl::StatusOr<bool> AtRest() const {
    for (int robot = 0; robot < ring.robots; ++robot) {
      if (crashed.contains(robot)) continue;
      ASSIGN_OR_RETURN(const Action told, Told(robot));
      if (Busy(robot) || told != Action{Move::kStay, lights[robot]})
        return false;
    }
    return true;
  }

  // Lights may go on changing, so this is all that one state can tell.
  absl::StatusOr<bool> CanMoveNext() const {
    for (int robot = 0; robot < ring.robots; ++robot) {
      if (pending[robot] != Move::kStay) return true;
      const bool waits = std::ranges::count(queue, robot) > 0 &&
                         (queue.size() < Alive() || queue.front() != robot);
      if (crashed.contains(robot) || Busy(robot) || waits) continue;
      ASSIGN_OR_RETURN(const Action told, Told(robot));
      if (told.move != Move::kStay) return true;
    }
    return false;
  }

  bool Repeats(const Fleet& earlier, int rotation) const {
    return std::ranges::equal(
               positions, earlier.positions, {}, {},
               [&](int node) { return ring.Wrap(node + rotation); }) &&
           pending == earlier.pending && lights == earlier.lights &&
           chosen == earlier.chosen && crashed == earlier.crashed &&
           queue == earlier.queue;
  }

  Ring ring;
  Model model;
  const Algorithm* algorithm;
  std::vector<int> positions;
  std::vector<Colour> lights;
  std::vector<Colour> chosen;
  std::vector<Move> pending;
  std::set<int> crashed;
  std::deque<int> queue;
};

absl::Status CheckLoop(const Run& run, Fleet& fleet) {
  const Fleet before = fleet;
  std::set<int> acted = fleet.crashed;
  for (const Run::Step& step :
       absl::MakeSpan(run.steps).subspan(run.loop->start)) {
    RETURN_IF_ERROR(fleet.Play(step));
    for (const Run::Event& event : step.events) acted.insert(event.robot);
  }
  RETURN_IF_ERROR(
      Require(fleet.Repeats(before, run.loop->rotation) &&
                  (run.model.graph.is_ring() || run.loop->rotation == 0),
              "its loop does not close"));
  return Require(acted.size() == run.ring.robots, "its loop starves a robot");
}

absl::Status CheckEnding(const Run& run, Fleet& fleet) {
  switch (run.ending) {
    case Run::Ending::kLoop:
      return CheckLoop(run, fleet);
    case Run::Ending::kDeadlock: {
      ASSIGN_OR_RETURN(const bool at_rest, fleet.AtRest());
      return Require(at_rest, "it ends in no deadlock");
    }
    case Run::Ending::kGathered:
    case Run::Ending::kExplored: {
      ASSIGN_OR_RETURN(const bool moves, fleet.CanMoveNext());
      return Require(!moves, "its robots have not stopped");
    }
    case Run::Ending::kCollision:
    case Run::Ending::kTruncated:
      break;
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Replay(const Run& run, const Algorithm& algorithm) {
  const Ring ring = run.ring;
  const auto below = [](const auto& numbers, int end) {
    return std::ranges::all_of(
        numbers, [&](int number) { return number >= 0 && number < end; });
  };
  std::vector<Colour> lights = run.start.lights;
  lights.resize(ring.robots);
  RETURN_IF_ERROR(Require(run.start.positions.size() == ring.robots &&
                              below(run.start.positions, ring.nodes) &&
                              below(lights, run.model.colours),
                          "its start is not on the ring"));
  RETURN_IF_ERROR(
      Require(run.start ==
                  Run::From(ring, run.model, run.start.positions, lights).start,
              "its start has something pending"));
  RETURN_IF_ERROR(
      Require(!run.violation || below(run.violation->robots, ring.robots),
              "it blames no robot of the ring"));
  RETURN_IF_ERROR(Require(
      run.loop.has_value() == (run.ending == Run::Ending::kLoop) &&
          (!run.loop ||
           (run.loop->start >= 0 && run.loop->start < run.steps.size())),
      "its loop is empty"));

  const size_t stem = run.loop ? run.loop->start : run.steps.size();
  Fleet fleet{ring,
              run.model,
              &algorithm,
              run.start.positions,
              lights,
              lights,
              std::vector<Move>(ring.robots, Move::kStay)};
  for (const Run::Step& step : absl::MakeSpan(run.steps).first(stem))
    RETURN_IF_ERROR(fleet.Play(step));
  RETURN_IF_ERROR(CheckEnding(run, fleet));
  const absl::string_view fault = FaultInOutcome(run);
  return Require(fault.empty(), fault);
}

}  // namespace ringsynth::check

#include "server/check/steps.h"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <utility>

#include "common/base/units.h"

namespace ringsynth::check {
namespace {

// A robot that acts has for its choices the directions that its order allows.
// One that stays has +1 alone.
bool Allows(const Order& order, int choice) {
  if (choice >= kFirstPortDirection)
    return (order.ways & OnlyPort(choice - kFirstPortDirection)) != 0;
  if (order.ways != 0 || choice == 0) return false;
  return order.move == Move::kEither ||
         (choice < 0) == (order.move == Move::kBackward);
}

int HighestChoice(const Order& order) {
  return kFirstPortDirection - 1 + static_cast<int>(std::bit_width(order.ways));
}

int8_t DirectionOf(Move move, int choice) {
  return static_cast<int8_t>(move == Move::kStay ? 0 : choice);
}

// The nearest earlier robot that nothing tells from this one.
std::optional<int> EarlierTwin(const State& state, int robot) {
  for (int other = robot - 1; other >= 0; --other) {
    if (state.robots[other] == state.robots[robot]) return other;
  }
  return std::nullopt;
}

RobotSet Free(const State& state) {
  RobotSet free = 0;
  for (size_t i = 0; i < state.robots.size(); ++i) {
    if (!state.robots[i].crashed && !state.robots[i].busy()) free |= Only(i);
  }
  return free;
}

RobotSet Idle(const State& state, const Actions& actions) {
  RobotSet idle = 0;
  for (size_t i = 0; i < actions.size(); ++i) {
    const Robot& robot = state.robots[i];
    if (!robot.busy() && actions[i] == Action{Move::kStay, robot.light})
      idle |= Only(i);
  }
  return idle;
}

// Round robin: any robot that has had no turn yet, or else the head of the
// queue.
RobotSet Due(const State& state) {
  std::array<RobotSet, 2> with_turn{};
  for (size_t i = 0; i < state.robots.size(); ++i) {
    const Robot& robot = state.robots[i];
    if (!robot.crashed && robot.turn <= 1) with_turn[robot.turn] |= Only(i);
  }
  return with_turn[0] != 0 ? with_turn[0] : with_turn[1];
}

// Takes a robot out of the queue, and returns how many are left in it.
int Dequeue(int robot, State& state) {
  const int turn = std::exchange(state.robots[robot].turn, 0);
  int queued = 0;
  for (Robot& other : state.robots) {
    if (turn > 0 && other.turn > turn) --other.turn;
    queued += other.turn > 0;
  }
  return queued;
}

Step Crash(const State& state, int index) {
  Step step{state, Only(index), 0, /*crash=*/true};
  Dequeue(index, step.next);
  Robot& robot = step.next.robots[index];
  robot.crashed = true;
  robot.pending = 0;
  robot.next_light = robot.light;
  return step;
}

// Adds a robot's whole turn to a step.
void LookAndMove(const Stepper& on, int index, Action action, int choice,
                 Step& step) {
  Robot& robot = step.next.robots[index];
  robot.node = on.After(robot.node, DirectionOf(action.move, choice));
  robot.light = robot.next_light = action.light;
  step.actors |= Only(index);
  step.moves += action.move != Move::kStay;
}

// Adds the next part of a robot's turn to a step.
void Advance(const Stepper& on, int index, Action action, int choice,
             Step& step) {
  Robot& robot = step.next.robots[index];
  step.actors = Only(index);
  if (robot.light != robot.next_light) {
    robot.light = robot.next_light;
  } else if (robot.pending != 0) {
    robot.node = on.After(robot.node, std::exchange(robot.pending, 0));
    step.moves = 1;
  } else {
    robot.pending = DirectionOf(action.move, choice);
    robot.next_light = action.light;
  }
}

// Under the schedulers that let one robot act at a time.
Step SoloStep(const Stepper& on, const State& state, int robot, Action action,
              int choice) {
  const Scheduler scheduler = on.model().scheduler;
  Step step{state};
  (scheduler == Scheduler::kAsync ? Advance : LookAndMove)(on, robot, action,
                                                           choice, step);
  if (scheduler == Scheduler::kRoundRobin) {
    step.next.robots[robot].turn = Dequeue(robot, step.next) + 1;
  }
  return step;
}

// Who may act, and how many of them at once.
struct Offer {
  Offer(Scheduler scheduler, const State& state, RobotSet idle)
      : robots(scheduler == Scheduler::kRoundRobin
                   ? Due(state)
                   : AllOf(state.robots.size()) & ~idle),
        takes(TakesOf(scheduler)) {}

  RobotSet robots;
  Takes takes;
};

// Picks a choice for each offered robot in turn, or 0 to leave it out.
class Round {
 public:
  Round(const Stepper& on, const Offer& offer, const State& state,
        const Actions& actions, StepVisitor visit)
      : on_(on),
        ring_(on.ring()),
        offer_(offer),
        state_(state),
        actions_(actions),
        visit_(visit),
        step_{state},
        choices_(ring_.robots) {}

  absl::Status PickFrom(int robot) {
    while (robot < ring_.robots && (offer_.robots & Only(robot)) == 0) ++robot;
    if (robot == ring_.robots) {
      return step_.actors == 0 ? absl::OkStatus() : visit_(step_);
    }
    // Twins take their choices in descending order.
    const std::optional<int> twin = EarlierTwin(state_, robot);
    const RobotSet actors = step_.actors;
    const int moves = step_.moves;
    for (int choice = twin ? choices_[*twin] : HighestChoice(actions_[robot]);
         choice >= -1; --choice) {
      if (choice == 0 ? offer_.takes == Takes::kAll
                      : !Allows(actions_[robot], choice))
        continue;
      choices_[robot] = choice;
      step_.next.robots[robot] = state_.robots[robot];
      step_.actors = actors;
      step_.moves = moves;
      if (choice != 0) LookAndMove(on_, robot, actions_[robot], choice, step_);
      RETURN_IF_ERROR(PickFrom(robot + 1));
    }
    return absl::OkStatus();
  }

 private:
  const Stepper& on_;
  const Ring ring_;
  const Offer offer_;
  const State& state_;
  const Actions& actions_;
  const StepVisitor visit_;
  Step step_;
  absl::InlinedVector<int, 16> choices_;
};

// The standard fixes the engine's output, but not that of its distributions.
int AnyOf(RobotSet robots, std::mt19937_64& random) {
  for (uint64_t skip = random() % std::popcount(robots); skip > 0; --skip)
    robots &= robots - 1;
  return std::countr_zero(robots);
}

// By robot. Fails for a robot that is not there to be picked.
absl::StatusOr<std::map<int, Pick>> ByRobot(const State& state,
                                            absl::Span<const Pick> picks) {
  if (picks.empty()) return BadInput("no robot acts");
  std::map<int, Pick> picked;
  for (const Pick& pick : picks) {
    if (pick.robot < 0 || pick.robot >= std::ssize(state.robots))
      return BadInput("there is no robot ", pick.robot);
    if (state.robots[pick.robot].crashed)
      return BadInput("robot ", pick.robot, " has crashed");
    if (!picked.emplace(pick.robot, pick).second)
      return BadInput("robot ", pick.robot, " acts twice");
    if (pick.crash && picks.size() > 1)
      return BadInput("a crash is a step of its own");
  }
  return picked;
}

absl::StatusOr<int> PortChoiceOf(const Pick& pick, PortSet ways,
                                 const Graph& graph, int node) {
  for (PortSet left = ways; left != 0; left &= left - 1) {
    const int port = std::countr_zero(left);
    if (std::has_single_bit(ways) || pick.way == MoveThrough(port) ||
        pick.to == graph.Neighbour(node, port)) {
      return kFirstPortDirection + port;
    }
  }
  return BadInput(
      "robot ", pick.robot,
      " cannot tell several neighbours apart; send it to one of those");
}

absl::StatusOr<int> ChoiceOf(const Pick& pick, Move told) {
  if (told != Move::kEither) return told == Move::kBackward ? -1 : 1;
  if (pick.way == Move::kForward || pick.way == Move::kBackward)
    return Direction(pick.way);
  return BadInput("robot ", pick.robot,
                  " is disoriented; send it forward or backward");
}

}  // namespace

Takes TakesOf(Scheduler scheduler) {
  switch (scheduler) {
    case Scheduler::kFsync:
      return Takes::kAll;
    case Scheduler::kSsync:
      return Takes::kAny;
    case Scheduler::kAsync:
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      break;
  }
  return Takes::kOne;
}

RobotSet Stepper::MayAct(const State& state) const {
  return Offer(model_.scheduler, state, Those(state, &Robot::crashed)).robots;
}

bool Stepper::MayCrash(const State& state) const {
  return std::popcount(Those(state, &Robot::crashed)) < model_.crashes;
}

absl::StatusOr<RobotSet> Stepper::ForEachStep(const State& state,
                                              StepVisitor visit) {
  const auto followed = [&](const Step& step) {
    Step whole = step;
    return goal_.Follow(state, whole.next) ? visit(whole) : absl::OkStatus();
  };
  const StepVisitor take =
      goal_.follows_steps() ? StepVisitor(followed) : visit;

  const bool in_turns = model_.scheduler == Scheduler::kRoundRobin;
  const RobotSet crashed = Those(state, &Robot::crashed);
  ASSIGN_OR_RETURN(const Actions actions,
                   sensing_.Look(state, in_turns ? Due(state) : Free(state)));
  const RobotSet idle = in_turns ? crashed : Idle(state, actions);
  const Offer offer(model_.scheduler, state, idle);
  if (offer.takes != Takes::kOne) {
    RETURN_IF_ERROR(Round(*this, offer, state, actions, take).PickFrom(0));
  } else {
    for (int i = 0; i < ring_.robots; ++i) {
      if ((offer.robots & Only(i)) == 0 || EarlierTwin(state, i)) continue;
      for (int choice = HighestChoice(actions[i]); choice >= -1; --choice) {
        if (!Allows(actions[i], choice)) continue;
        RETURN_IF_ERROR(take(SoloStep(*this, state, i, actions[i], choice)));
      }
    }
  }
  for (int i = 0; i < ring_.robots && std::popcount(crashed) < model_.crashes;
       ++i) {
    if ((crashed & Only(i)) == 0 && !EarlierTwin(state, i))
      RETURN_IF_ERROR(visit(Crash(state, i)));
  }
  return idle;
}

absl::StatusOr<std::optional<Step>> Stepper::RandomStep(
    const State& state, std::mt19937_64& random) {
  const RobotSet all = AllOf(ring_.robots);
  ASSIGN_OR_RETURN(const Actions actions, sensing_.Look(state, Free(state)));
  const RobotSet idle = Idle(state, actions);
  if (idle == all) return std::nullopt;
  // Rare enough that a crash may come at any stage of a run.
  const RobotSet crashed = Those(state, &Robot::crashed);
  if (MayCrash(state) && random() % (uint64_t{2} * ring_.nodes) == 0) {
    return Crash(state, AnyOf(all & ~crashed, random));
  }
  const auto choice = [&](int robot) {
    if (const PortSet ways = actions[robot].ways)
      return kFirstPortDirection + AnyOf(ways, random);
    const int tossed = random() >> 63 != 0 ? 1 : -1;
    return Allows(actions[robot], tossed) ? tossed : -tossed;
  };
  const Offer offer(model_.scheduler, state, idle);
  Step step{state};
  if (offer.takes == Takes::kOne) {
    const int robot = AnyOf(offer.robots, random);
    step = SoloStep(*this, state, robot, actions[robot], choice(robot));
  }
  while (step.actors == 0) {
    const RobotSet actors =
        offer.robots & (offer.takes == Takes::kAll ? all : random());
    for (int i = 0; i < ring_.robots; ++i) {
      if ((actors & Only(i)) != 0)
        LookAndMove(*this, i, actions[i], choice(i), step);
    }
  }
  goal_.Follow(state, step.next);
  return step;
}

absl::StatusOr<Step> Stepper::StepOf(const State& state,
                                     absl::Span<const Pick> picks) {
  ASSIGN_OR_RETURN(auto picked, ByRobot(state, picks));
  if (goal_.Struck(state)) return BadInput("a collision has ended the run");
  if (picks[0].crash) {
    if (MayCrash(state)) return Crash(state, picks[0].robot);
    return BadInput("at most ", Counted(model_.crashes, "robot"), " may crash");
  }
  const Takes takes = TakesOf(model_.scheduler);
  if (takes == Takes::kOne && picks.size() > 1)
    return BadInput("this scheduler lets one robot act at a time");
  const RobotSet allowed = MayAct(state);
  for (int i = 0; takes == Takes::kAll && i < ring_.robots; ++i) {
    if ((allowed & Only(i)) != 0) picked.emplace(i, Pick{i});
  }
  ASSIGN_OR_RETURN(const Actions actions, sensing_.Look(state, Free(state)));
  Step step{state};
  for (const auto& [robot, pick] : picked) {
    if ((allowed & Only(robot)) == 0)
      return BadInput("it is not the turn of robot ", robot);
    const Order action = actions[robot];
    ASSIGN_OR_RETURN(const int choice,
                     action.ways == 0
                         ? ChoiceOf(pick, action.move)
                         : PortChoiceOf(pick, action.ways, model_.graph,
                                        state.robots[robot].node));
    if (takes == Takes::kOne) {
      step = SoloStep(*this, state, robot, action, choice);
    } else {
      LookAndMove(*this, robot, action, choice, step);
    }
  }
  goal_.Follow(state, step.next);
  return step;
}

}  // namespace ringsynth::check

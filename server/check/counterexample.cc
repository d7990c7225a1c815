#include "server/check/counterexample.h"

#include <algorithm>
#include <bit>
#include <deque>

#include "server/check/replay.h"

namespace ringsynth::check {
namespace {

// Builds the run as turns, by breadth-first searches over concrete states.
class LassoBuilder {
 public:
  explicit LassoBuilder(StateGraph& graph)
      : graph_(graph),
        orbits_(graph.orbits()),
        stepper_(graph.stepper()),
        ring_(stepper_.ring()),
        scheduler_(stepper_.model().scheduler) {}

  // To a trap if a start fails, else to a state that recurs. `so_far`, if not
  // empty, leads to the only start.
  absl::Status Reach(absl::Span<const Id> starts,
                     absl::Span<const Turn> so_far) {
    const bool failing =
        std::ranges::any_of(starts, [&](Id id) { return graph_.Fails(id); });
    const auto allowed = [&](Id id) { return graph_.Fails(id) == failing; };
    const auto is_end = [&](const State&, Id id) {
      return failing ? graph_.FateOf(id) == Fate::kTrap : graph_.Recurs(id);
    };
    Search search{orbits_.NewIndex(), {}, /*watches=*/failing};
    for (const Id id : starts) {
      if (allowed(id))
        RETURN_IF_ERROR(Enqueue(search, graph_.StateOf(id), kRoot));
    }
    ASSIGN_OR_RETURN(const Words words, ShortestWay(search, allowed, is_end));
    turns_.assign(so_far.begin(), so_far.end());
    if (turns_.empty()) {
      turns_ = {{orbits_.Spell(words[0]), 0}};
      std::ranges::stable_sort(turns_[0].state.robots, {}, &Robot::node);
    }
    return Follow(words, std::nullopt);
  }

  absl::StatusOr<Run> Finish() {
    const Goal& goal = stepper_.goal();
    if (goal.Struck(now())) return Narrate(stepper_, turns_);
    const size_t entry = turns_.size() - 1;
    RETURN_IF_ERROR(GoRound());
    ASSIGN_OR_RETURN(Run run, Narrate(stepper_, turns_));
    if (graph_.Fails(home_)) run.violation = goal.ViolationIn(now(), moved_);
    const Run::Snapshot& home =
        entry == 0 ? run.start : run.steps[entry - 1].after;
    const bool still = std::ranges::all_of(
        absl::MakeSpan(run.steps).subspan(entry),
        [&](const Run::Step& step) { return step.after == home; });
    run.ending =
        still && run.violation ? Run::Ending::kDeadlock : Run::Ending::kLoop;
    if (run.ending == Run::Ending::kLoop) {
      run.loop = {static_cast<int>(entry),
                  ring_.Wrap(run.now().positions[0] - home.positions[0])};
    }
    return run;
  }

 private:
  using Words = std::deque<TupleIndex::Tuple>;
  using Target = absl::FunctionRef<absl::StatusOr<bool>(const State&, Id)>;

  static constexpr Id kRoot = ~Id{0};

  // Its ids are in order of discovery, so the index is also the queue.
  struct Search {
    TupleIndex seen;
    std::deque<Id> parents;
    bool watches = false;  // The adversary may pick a node to keep unvisited.
  };

  const State& now() const { return turns_.back().state; }
  RobotSet Alive() const {
    return AllOf(ring_.robots) & ~Those(now(), &Robot::crashed);
  }

  // Lets every robot act and comes back to the same orbit.
  absl::Status GoRound() {
    const size_t first = turns_.size();
    home_ = graph_.IdOf(now());
    waiting_ = Alive();
    moved_ = false;
    RETURN_IF_ERROR(LetStayersLook());
    while (waiting_ != 0) RETURN_IF_ERROR(LetAct(std::countr_zero(waiting_)));
    // A loop in which only lights change might do the task.
    if (!moved_ && graph_.Fails(home_) &&
        !stepper_.goal().FailsIfKept(now(), /*moving=*/false)) {
      RETURN_IF_ERROR(LetSomeoneMove());
    }
    RETURN_IF_ERROR(
        WalkTo(std::nullopt, [&](const State&, Id id) { return id == home_; }));
    return RepeatUntilClosed(first);
  }

  absl::Status Charge(int64_t search_bytes, size_t more_turns = 0) {
    // A turn, its Run::Step, and in that an action with its label for each
    // robot.
    const int64_t turn_bytes = 512 + int64_t{256} * ring_.robots;
    const auto turns = static_cast<int64_t>(turns_.size() + more_turns);
    return graph_.budget().Admit(
        0, graph_.bytes() + search_bytes + turns * turn_bytes);
  }

  absl::Status Enqueue(Search& search, const State& state, Id parent) {
    if (search.seen.Insert(orbits_.Of(state).word) == search.parents.size()) {
      search.parents.push_back(parent);
    }
    if (search.seen.size() == TupleIndex::kMaxSize) {
      return OverLimit("the counterexample is out of reach");
    }
    return Charge(search.seen.bytes() + search.seen.size() * 5);
  }

  absl::Status EnqueueWatches(Search& search, const State& state, Id parent) {
    absl::Status status;
    stepper_.goal().ForEachWatch(state, [&](const State& watch) {
      const std::optional<Id> id = graph_.Find(watch);
      status = id && graph_.Fails(*id) ? Enqueue(search, watch, parent)
                                       : graph_.budget().Poll();
      return status.ok();
    });
    return status;
  }

  absl::StatusOr<Words> ShortestWay(Search& search,
                                    absl::FunctionRef<bool(Id)> allowed,
                                    Target target) {
    for (Id head = 0; head < search.seen.size(); ++head) {
      const State state = orbits_.Spell(search.seen.At(head));
      ASSIGN_OR_RETURN(const bool reached, target(state, graph_.IdOf(state)));
      if (reached) {
        Words words;
        for (Id at = head; at != kRoot; at = search.parents[at]) {
          words.push_front(search.seen.At(at));
          RETURN_IF_ERROR(Charge(search.seen.bytes(), words.size()));
        }
        return words;
      }
      const auto visit = [&](const Step& step) {
        return allowed(graph_.IdOf(step.next))
                   ? Enqueue(search, step.next, head)
                   : graph_.budget().Poll();
      };
      RETURN_IF_ERROR(stepper_.ForEachStep(state, visit).status());
      if (search.watches && graph_.Recurs(graph_.IdOf(state)))
        RETURN_IF_ERROR(EnqueueWatches(search, state, head));
    }
    return absl::InternalError("a failing start has no counterexample");
  }

  State Marking(std::optional<int> robot) const {
    State state = now();
    if (robot) state.robots[*robot].marked = true;
    return state;
  }

  // The first step that is wanted, if any.
  absl::StatusOr<std::optional<Step>> StepWhere(
      const State& state, absl::FunctionRef<bool(const Step&)> wanted) {
    std::optional<Step> found;
    const auto visit = [&](const Step& step) {
      if (!found && wanted(step)) found = step;
      return graph_.budget().Poll();
    };
    RETURN_IF_ERROR(stepper_.ForEachStep(state, visit).status());
    return found;
  }

  absl::Status Take(Step step) {
    for (Robot& robot : step.next.robots) robot.marked = false;
    if (scheduler_ == Scheduler::kFsync && !step.crash) step.actors = Alive();
    moved_ |= step.moves > 0;
    waiting_ &= ~step.actors;
    turns_.push_back({std::move(step.next), step.actors});
    RETURN_IF_ERROR(Charge(0));
    return LetStayersLook();
  }

  absl::Status Follow(const Words& words, std::optional<int> marked) {
    for (size_t i = 1; i < words.size(); ++i) {
      ASSIGN_OR_RETURN(const std::optional<Step> step,
                       StepWhere(Marking(marked), [&](const Step& option) {
                         return orbits_.Of(option.next).word == words[i];
                       }));
      if (step) {
        RETURN_IF_ERROR(Take(*step));
        continue;
      }
      // The adversary's undertaking is no step of the run.
      stepper_.goal().ForEachWatch(State(now()), [&](const State& watch) {
        turns_.back().state = watch;
        return orbits_.Of(watch).word != words[i];
      });
    }
    return absl::OkStatus();
  }

  bool Inside(Id id) const { return graph_.InOneComponent(id, home_); }

  absl::Status WalkTo(std::optional<int> marked, Target target) {
    Search search{orbits_.NewIndex()};
    RETURN_IF_ERROR(Enqueue(search, Marking(marked), kRoot));
    ASSIGN_OR_RETURN(
        const Words words,
        ShortestWay(search, [&](Id id) { return Inside(id); }, target));
    return Follow(words, marked);
  }

  absl::StatusOr<RobotSet> Idle(const State& state) {
    return stepper_.ForEachStep(
        state, [&](const Step&) { return graph_.budget().Poll(); });
  }

  // A robot that would stay can take its turn with no harm to the adversary.
  absl::Status LetStayersLook() {
    if (waiting_ == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(RobotSet idle, Idle(now()));
    if (scheduler_ == Scheduler::kFsync && idle != AllOf(ring_.robots)) {
      return absl::OkStatus();
    }
    const bool together =
        scheduler_ == Scheduler::kFsync || scheduler_ == Scheduler::kSsync;
    while ((idle &= waiting_) != 0) {
      const RobotSet actors = together ? idle : Only(std::countr_zero(idle));
      turns_.push_back({now(), actors});
      waiting_ &= ~actors;
    }
    return absl::OkStatus();
  }

  // A step inside the component in which the marked robot acts.
  absl::StatusOr<std::optional<Step>> StepOfMarked(const State& state) {
    return StepWhere(state, [&](const Step& step) {
      return (scheduler_ == Scheduler::kFsync ||
              (step.actors & Those(state, &Robot::marked)) != 0) &&
             Inside(graph_.IdOf(step.next));
    });
  }

  absl::Status LetSomeoneMove() {
    const auto moves_inside = [&](const Step& step) {
      return step.moves > 0 && Inside(graph_.IdOf(step.next));
    };
    const auto can_move = [&](const State& state, Id) -> absl::StatusOr<bool> {
      ASSIGN_OR_RETURN(const std::optional<Step> step,
                       StepWhere(state, moves_inside));
      return step.has_value();
    };
    RETURN_IF_ERROR(WalkTo(std::nullopt, can_move));
    ASSIGN_OR_RETURN(const std::optional<Step> step,
                     StepWhere(now(), moves_inside));
    return Take(step.value());
  }

  absl::Status LetAct(int robot) {
    const auto can_act = [&](const State& state, Id) -> absl::StatusOr<bool> {
      ASSIGN_OR_RETURN(const RobotSet idle, Idle(state));
      ASSIGN_OR_RETURN(const std::optional<Step> step, StepOfMarked(state));
      return step || (idle & Those(state, &Robot::marked)) != 0;
    };
    RETURN_IF_ERROR(WalkTo(robot, can_act));
    if ((waiting_ & Only(robot)) == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::optional<Step> step,
                     StepOfMarked(Marking(robot)));
    return Take(step.value());
  }

  // The pass from turn `first` on ends in an image of the state that it began
  // in. So the image of the pass can follow it, and so on, until each robot is
  // back in its own role.
  absl::Status RepeatUntilClosed(size_t first) {
    const State home = turns_[first - 1].state;
    const Orbit from = orbits_.Of(home);
    const Orbit to = orbits_.Of(now());
    const int sign = from.mirrored == to.mirrored ? 1 : -1;
    const int old_origin = home.robots[from.robots[0]].node;
    const int new_origin = now().robots[to.robots[0]].node;
    const Graph& graph = stepper_.model().graph;
    std::vector<int> back(graph.nodes());
    for (int node = 0; node < graph.nodes(); ++node)
      back[graph.Map(to.frame, node)] = node;
    const auto carry = [&](Robot& robot) {
      if (graph.is_ring()) {
        robot.node = ring_.Wrap(new_origin + sign * (robot.node - old_origin));
        robot.pending = static_cast<int8_t>(sign * robot.pending);
        return;
      }
      const int goal = stepper_.After(robot.node, robot.pending);
      robot.node = back[graph.Map(from.frame, robot.node)];
      robot.pending = static_cast<int8_t>(Direction(
          graph.MoveBetween(robot.node, back[graph.Map(from.frame, goal)])));
    };
    const size_t pass = turns_.size() - first;
    while ((turns_.size() - first) % pass != 0 || !IsRotationOf(home)) {
      const Turn& model = turns_[turns_.size() - pass];
      Turn image{model.state, 0};
      for (int i = 0; i < ring_.robots; ++i) {
        Robot& robot = image.state.robots[to.robots[i]];
        robot = model.state.robots[from.robots[i]];
        carry(robot);
        if ((model.actors & Only(from.robots[i])) != 0)
          image.actors |= Only(to.robots[i]);
      }
      turns_.push_back(std::move(image));
      RETURN_IF_ERROR(Charge(0));
    }
    return absl::OkStatus();
  }

  // Unvisited nodes stay as they are in a component, and rule out a rotation.
  bool IsRotationOf(State state) const {
    const int rotation = now().robots[0].node - state.robots[0].node;
    if (rotation != 0 &&
        (!state.unvisited.empty() || !stepper_.goal().on_ring()))
      return false;
    for (Robot& robot : state.robots)
      robot.node = ring_.Wrap(robot.node + rotation);
    return state.robots == now().robots;
  }

  StateGraph& graph_;
  const Orbits& orbits_;
  Stepper& stepper_;
  const Ring ring_;
  const Scheduler scheduler_;
  std::vector<Turn> turns_;
  Id home_ = 0;
  RobotSet waiting_ = 0;  // Robots that have yet to act in the loop.
  bool moved_ = false;    // In the loop.
};

absl::StatusOr<Run> Build(StateGraph& graph, absl::Span<const Id> starts,
                          absl::Span<const Turn> so_far) {
  LassoBuilder builder(graph);
  RETURN_IF_ERROR(builder.Reach(starts, so_far));
  ASSIGN_OR_RETURN(Run run, builder.Finish());
  RETURN_IF_ERROR(Replay(run, graph.stepper().algorithm()));
  return run;
}

}  // namespace

absl::StatusOr<Run> FindCounterexample(StateGraph& graph,
                                       absl::Span<const Id> starts) {
  ASSIGN_OR_RETURN(Run run, Build(graph, starts, {}));
  RINGSYNTH_CHECK(run.violation.has_value());
  return run;
}

absl::StatusOr<Run> FindLasso(StateGraph& graph,
                              absl::Span<const Turn> so_far) {
  return Build(graph, {graph.IdOf(so_far.back().state)}, so_far);
}

}  // namespace ringsynth::check

#include "server/check/counterexample.h"

#include <algorithm>
#include <bit>
#include <deque>

#include "server/check/narrate.h"
#include "server/check/replay.h"

namespace ringsynth::check {
namespace {

// Builds the run as turns, by breadth-first searches over concrete states.
class LassoBuilder {
 public:
  explicit LassoBuilder(StateGraph& graph)
      : graph_(graph), stepper_(graph.stepper()), ring_(stepper_.ring()) {}

  const std::vector<Turn>& turns() const { return turns_; }

  absl::Status ReachTrap(absl::Span<const Id> starts) {
    const auto fails = [&](Id id) { return graph_.Fails(id); };
    const auto is_trap = [&](const State&, Id id) {
      return graph_.FateOf(id) == Fate::kTrap;
    };
    Search search(ring_);
    for (const Id id : starts) {
      if (fails(id))
        RETURN_IF_ERROR(Enqueue(search, graph_.StateOf(id), kRoot));
    }
    ASSIGN_OR_RETURN(const Words words, ShortestWay(search, fails, is_trap));
    turns_ = {{Orbit::Spell(ring_, words[0]), 0}};
    // Robots are numbered in the order of their nodes.
    std::ranges::sort(turns_[0].state, {}, &Robot::node);
    return Follow(words, std::nullopt);
  }

  // Lets every robot act and comes back to the same orbit.
  absl::Status GoRound() {
    const size_t first = turns_.size();
    home_ = graph_.IdOf(now());
    waiting_ = AllOf(ring_.robots);
    RETURN_IF_ERROR(LetStayersLook());
    while (waiting_ != 0) RETURN_IF_ERROR(LetAct(std::countr_zero(waiting_)));
    RETURN_IF_ERROR(
        WalkTo(std::nullopt, [&](const State&, Id id) { return id == home_; }));
    return RepeatUntilClosed(first);
  }

 private:
  using Words = std::deque<TupleIndex::Tuple>;
  using Goal = absl::FunctionRef<absl::StatusOr<bool>(const State&, Id)>;

  static constexpr Id kRoot = ~Id{0};

  // Its ids are in order of discovery, so the index is also the queue.
  struct Search {
    explicit Search(Ring ring) : seen(Orbit::NewIndex(ring)) {}

    TupleIndex seen;
    std::deque<Id> parents;
  };

  const State& now() const { return turns_.back().state; }

  absl::Status Charge(int64_t search_bytes, size_t more_turns = 0) {
    // A turn, its Run::Step, and in that an action with its label for each
    // robot.
    const int64_t turn_bytes = 512 + int64_t{256} * ring_.robots;
    const auto turns = static_cast<int64_t>(turns_.size() + more_turns);
    return graph_.budget().Admit(
        0, graph_.bytes() + search_bytes + turns * turn_bytes);
  }

  absl::Status Enqueue(Search& search, const State& state, Id parent) {
    if (search.seen.Insert(Orbit::Of(ring_, state).word) ==
        search.parents.size()) {
      search.parents.push_back(parent);
    }
    if (search.seen.size() == TupleIndex::kMaxSize) {
      return OverLimit("the counterexample is out of reach");
    }
    return Charge(search.seen.bytes() + search.seen.size() * 5);
  }

  absl::StatusOr<Words> ShortestWay(Search& search,
                                    absl::FunctionRef<bool(Id)> allowed,
                                    Goal goal) {
    for (Id head = 0; head < search.seen.size(); ++head) {
      const State state = Orbit::Spell(ring_, search.seen.At(head));
      ASSIGN_OR_RETURN(const bool reached, goal(state, graph_.IdOf(state)));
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
    }
    return absl::InternalError("a failing start has no counterexample");
  }

  State Marking(std::optional<int> robot) const {
    State state = now();
    if (robot) state[*robot].marked = true;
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
    for (Robot& robot : step.next) robot.marked = false;
    if (stepper_.scheduler() == Scheduler::kFsync) {
      step.actors = AllOf(ring_.robots);
    }
    waiting_ &= ~step.actors;
    turns_.push_back({std::move(step.next), step.actors});
    RETURN_IF_ERROR(Charge(0));
    return LetStayersLook();
  }

  absl::Status Follow(const Words& words, std::optional<int> marked) {
    for (size_t i = 1; i < words.size(); ++i) {
      ASSIGN_OR_RETURN(const std::optional<Step> step,
                       StepWhere(Marking(marked), [&](const Step& option) {
                         return Orbit::Of(ring_, option.next).word == words[i];
                       }));
      RETURN_IF_ERROR(Take(step.value()));
    }
    return absl::OkStatus();
  }

  bool Inside(Id id) const { return graph_.InOneComponent(id, home_); }

  absl::Status WalkTo(std::optional<int> marked, Goal goal) {
    Search search(ring_);
    RETURN_IF_ERROR(Enqueue(search, Marking(marked), kRoot));
    ASSIGN_OR_RETURN(
        const Words words,
        ShortestWay(search, [&](Id id) { return Inside(id); }, goal));
    return Follow(words, marked);
  }

  absl::StatusOr<RobotSet> Staying(const State& state) {
    return stepper_.ForEachStep(
        state, [&](const Step&) { return graph_.budget().Poll(); });
  }

  // A robot that would stay can take its turn with no harm to the adversary.
  absl::Status LetStayersLook() {
    if (waiting_ == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(RobotSet staying, Staying(now()));
    if (stepper_.scheduler() == Scheduler::kFsync &&
        staying != AllOf(ring_.robots)) {
      return absl::OkStatus();
    }
    while ((staying &= waiting_) != 0) {
      const RobotSet actors = stepper_.scheduler() == Scheduler::kAsync
                                  ? Only(std::countr_zero(staying))
                                  : staying;
      turns_.push_back({now(), actors});
      waiting_ &= ~actors;
    }
    return absl::OkStatus();
  }

  // A step inside the component in which the marked robot acts.
  absl::StatusOr<std::optional<Step>> StepOfMarked(const State& state) {
    return StepWhere(state, [&](const Step& step) {
      return (stepper_.scheduler() == Scheduler::kFsync ||
              (step.actors & Marked(state)) != 0) &&
             Inside(graph_.IdOf(step.next));
    });
  }

  static RobotSet Marked(const State& state) {
    return Only(std::ranges::find(state, true, &Robot::marked) - state.begin());
  }

  absl::Status LetAct(int robot) {
    const auto can_act = [&](const State& state, Id) -> absl::StatusOr<bool> {
      ASSIGN_OR_RETURN(const RobotSet staying, Staying(state));
      ASSIGN_OR_RETURN(const std::optional<Step> step, StepOfMarked(state));
      return step || (staying & Marked(state)) != 0;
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
    const Orbit from = Orbit::Of(ring_, home);
    const Orbit to = Orbit::Of(ring_, now());
    const int sign = from.mirrored == to.mirrored ? 1 : -1;
    const int old_origin = home[from.robots[0]].node;
    const int new_origin = now()[to.robots[0]].node;
    const size_t pass = turns_.size() - first;
    while ((turns_.size() - first) % pass != 0 || !IsRotationOf(home)) {
      const Turn& model = turns_[turns_.size() - pass];
      Turn image{State(ring_.robots), 0};
      for (int i = 0; i < ring_.robots; ++i) {
        const Robot& robot = model.state[from.robots[i]];
        image.state[to.robots[i]] = {
            ring_.Wrap(new_origin + sign * (robot.node - old_origin)),
            static_cast<int8_t>(sign * robot.pending)};
        if ((model.actors & Only(from.robots[i])) != 0) {
          image.actors |= Only(to.robots[i]);
        }
      }
      turns_.push_back(std::move(image));
      RETURN_IF_ERROR(Charge(0));
    }
    return absl::OkStatus();
  }

  bool IsRotationOf(State state) const {
    const int rotation = now()[0].node - state[0].node;
    for (Robot& robot : state) robot.node = ring_.Wrap(robot.node + rotation);
    return state == now();
  }

  StateGraph& graph_;
  Stepper& stepper_;
  const Ring ring_;
  std::vector<Turn> turns_;
  Id home_ = 0;
  RobotSet waiting_ = 0;  // Robots that have yet to act in the loop.
};

}  // namespace

absl::StatusOr<Run> FindCounterexample(StateGraph& graph,
                                       absl::Span<const Id> starts) {
  LassoBuilder builder(graph);
  RETURN_IF_ERROR(builder.ReachTrap(starts));
  const size_t entry = builder.turns().size() - 1;
  RETURN_IF_ERROR(builder.GoRound());
  ASSIGN_OR_RETURN(Run run, Narrate(graph.stepper(), builder.turns()));
  const State& home = builder.turns()[entry].state;
  run.ending = Run::Ending::kDeadlock;
  if (std::any_of(builder.turns().begin() + entry, builder.turns().end(),
                  [&](const Turn& turn) { return turn.state != home; })) {
    run.ending = Run::Ending::kLoop;
    run.loop = {static_cast<int>(entry),
                run.ring.Wrap(run.now().positions[0] - home[0].node)};
  }
  RETURN_IF_ERROR(Replay(run, graph.stepper().algorithm()));
  return run;
}

}  // namespace ringsynth::check

"""Checks the reason for every clause in evidence of formats 2 and 3.

Take any algorithm that does the task from the wanted starts. Let an action's variable say that
the algorithm takes the action, a start's that it does the task from there, and a state's that a
run from such a start reaches the state; with a watch, when the watched robots have yet to visit
the watched node as the task demands. Each clause that passes here is then true.
"""

from dataclasses import asdict

from graph_model import GraphModel
from ring_model import Action, Model, Run, State
from strict import Rejected, integer, require


class Checker:
    def __init__(self, version: int, words: list[str]) -> None:
        self.version = version
        self.model = Model.read(" ".join(words), version)
        self.variables = 0
        self.actions: dict[int, Action] = {}
        self.action_variables: dict[Action, int] = {}
        self.starts: dict[int, list[State]] = {}
        self.states: dict[int, State] = {}
        self.orbits: dict[int, object] = {}
        self.wanted: list[list[int]] = []
        self.clauses: list[set[int]] = []

    def end_declarations(self) -> None:
        """Each has been checked by itself."""

    def declare(self, kind: str, words: list[str]) -> None:
        variable, words = integer(words[0]), words[1:]
        if kind == "graph":
            self.declare_graph(variable, words)
            return
        self.variables += 1
        require(variable == self.variables, "variables count from 1")
        if kind == "action":
            self.declare_action(variable, words)
        elif kind == "start":
            states = [self.model.read_state(text.split()) for text in " ".join(words).split("/")]
            robots = (robot for state in states for robot in state.robots)
            fresh = not any(r.busy or r.age or r.crashed or r.watched for r in robots)
            require(fresh, "a start has only nodes and lights")
            self.starts[variable] = states
        else:
            require(kind == "state", "this is no declaration")
            self.declare_state(variable, self.model.read_state(words))

    def declare_graph(self, number: int, words: list[str]) -> None:
        require(self.version == 3 and not self.variables, "a graph is out of place")
        if not isinstance(self.model, GraphModel):
            self.model = GraphModel(**asdict(self.model))
        require(number == len(self.model.graphs) + 1, "graphs count from 1")
        [name] = words
        self.model.add_graph(name)

    def declare_action(self, variable: int, words: list[str]) -> None:
        require(words[1] in list(self.model.colours), "there is no such action")
        action = self.model.read_action(words[0], words[1], words[2:])
        require(action not in self.action_variables, "the action has a variable already")
        self.actions[variable] = action
        self.action_variables[action] = variable

    def declare_state(self, variable: int, state: State) -> None:
        if state.watching and self.model.task != "exclusive-perpetual":
            everyone = all(robot.watched for robot in state.robots)
            require(everyone and self.model.task != "gather", "the task has no such watch")
        require(not state.visits_watched_node, "the watched node is occupied")
        self.states[variable] = state
        self.orbits[variable] = self.model.orbit(state)

    def only_state(self, clause: set[int], sign: int) -> int:
        found = [sign * literal for literal in clause if sign * literal in self.states]
        require(len(found) == 1, f"the clause must {'imply' if sign > 0 else 'negate'} one state")
        return found[0]

    def only_start(self, clause: set[int]) -> int:
        found = [-literal for literal in clause if -literal in self.starts]
        require(len(found) == 1, "the clause must negate one start")
        return found[0]

    def check_wanted(self, clause: set[int]) -> None:
        require(clause and clause <= self.starts.keys(), "only starts can be wanted")
        self.wanted.append(sorted(clause))

    def check_choice(self, clause: set[int]) -> None:
        require(clause and clause <= self.actions.keys(), "a choice is among actions")
        every = self.model.choices(self.actions[min(clause)])
        require(every == {self.actions[literal] for literal in clause}, "the choice is not whole")

    def check_exclusion(self, clause: set[int]) -> None:
        seen = [self.actions[-literal].seen for literal in clause if -literal in self.actions]
        require(len(seen) == 2 and seen[0] == seen[1], "these are not rival actions")

    def check_begin(self, clause: set[int]) -> None:
        first = self.model.orbit(self.states[self.only_state(clause, 1)].unwatched())
        orbits = map(self.model.orbit, self.starts[self.only_start(clause)])
        require(first in orbits, "the start does not begin in this state")

    def check_tower(self, clause: set[int]) -> None:
        states = self.starts[self.only_start(clause)]
        tower = any(len(set(state.places)) < self.model.robots for state in states)
        require(tower and self.model.forbids_collisions, "no tower fails the task here")

    def check_watch(self, clause: set[int]) -> None:
        require(self.model.task.endswith("perpetual"), "only a perpetual task can watch anew")
        watch = self.states[self.only_state(clause, 1)]
        same = self.model.orbit(watch.unwatched()) == self.orbits[self.only_state(clause, -1)]
        require(same, "the watch is of another state")

    def check_cycle(self, first: int, run: Run) -> None:
        """Repeated for ever, the run is fair, and fails."""
        state = self.states[first]
        require(self.model.orbit(run.state) == self.orbits[first], "the cycle does not close")
        owed = {index for index, robot in enumerate(state.robots) if not robot.crashed}
        require(owed <= run.served, "the cycle starves a robot")
        if state.watching:
            fails = True  # The run has not visited the node.
        elif self.model.task == "gather":
            fails = run.moved or len(set(state.places)) > 1
        else:
            fails = run.moved and self.model.task == "explore"
        require(fails, "the cycle does not fail the task")

    def check_run(self, reason: str, turns: list[str], clause: set[int]) -> None:
        first = self.only_state(clause, -1)
        run = Run(self.model, self.states[first])
        for turn in turns:
            run.take(turn)
        require(not run.visited, "the run visits the watched node")
        require(run.actions <= self.action_variables.keys(), "an action has no variable")
        follows = {-first, *(-self.action_variables[action] for action in run.actions)}
        if reason == "step":
            last = self.only_state(clause, 1)
            require(self.model.orbit(run.state) == self.orbits[last], "the step leads elsewhere")
            follows.add(last)
        elif reason == "collision":
            require(run.collided and self.model.forbids_collisions, "nothing collides")
        else:
            self.check_cycle(first, run)
        require(clause == follows, "the clause is not the one that follows")

    def check_derived(self, premises: list[int], clause: set[int]) -> None:
        """Were the clause false, the premises would force literals until one is false too."""
        false = set(clause)
        for number in premises:
            require(0 < number <= len(self.clauses), "a premise is no earlier clause")
            left = self.clauses[number - 1] - false
            if not left:
                return
            require(len(left) == 1, "a premise forces nothing")
            false.add(-left.pop())
        raise Rejected("the premises do not imply the clause")

    def check_clause(self, reason: str, turns: list[str], clause: set[int]) -> None:
        checks = {
            "wanted": self.check_wanted,
            "choice": self.check_choice,
            "exclusion": self.check_exclusion,
            "begin": self.check_begin,
            "tower": self.check_tower,
            "watch": self.check_watch,
        }
        if reason in ("step", "collision", "cycle"):
            self.check_run(reason, turns, clause)
        elif reason == "derived":
            self.check_derived([integer(word) for word in turns], clause)
        elif reason in checks and not turns:
            checks[reason](clause)
        else:
            raise Rejected(f"{' '.join([reason, *turns])!r} is no reason")
        self.clauses.append(clause)

    def report(self) -> str:
        model = self.model
        traits = [model.scheduler, f"multiplicity {model.multiplicity}"]
        traits += [f"visibility {model.visibility}"] * (model.visibility > 0)
        traits += ["chirality"] * model.chirality
        traits += ["opaque"] * model.opaque + ["exclusive"] * model.exclusive
        traits += [f"{len(model.colours)} colours"] * (len(model.colours) > 1)
        traits += [f"crashes {model.crashes}"] * (model.crashes > 0)
        lines = [
            f"no algorithm for k = {model.robots}"
            f" ({', '.join(traits)}) does the task {model.task} from all of:",
        ]
        for some in self.wanted:
            formations = (
                " and ".join(map(model.describe, self.starts[start])) for start in some
            )
            lines.append("  " + "\n    or ".join(formations))
        return "\n".join(lines)

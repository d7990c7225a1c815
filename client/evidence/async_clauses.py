"""Checks the reason for every clause in evidence of format 1: gathering under ASYNC.

Take any algorithm that gathers from the file's starts. Let a move's variable say that the
algorithm makes the move, and a state's that every fair run from the state gathers. Each clause
that passes here is then true.
"""

import itertools
from collections import Counter
from typing import Iterator

from strict import integer, parts, require

# Each robot's node, and its pending move: +1, -1 or 0.
State = list[tuple[int, int]]
Orbit = tuple[tuple[int, int], ...]
View = tuple[int, ...]
# A view in its smaller reading, and +1, -1, or 0 for "either".
Move = tuple[View, int]

SIGNS = {"+": 1, "-": -1, "": 0}
MOVES = {"forward": 1, "backward": -1, "either": 0}


def split(pattern: str, word: str) -> tuple[int, str]:
    number, rest = parts(rf"(\d+)({pattern})", word)
    return integer(number), rest


def move_of(view: View, direction: int) -> Move:
    mirrored = view[::-1]
    if view == mirrored:
        return view, 0
    return min((view, direction), (mirrored, -direction))


def gathered(state: State) -> bool:
    return len({node for node, _ in state}) == 1


class Ring:
    def __init__(self, robots: int, nodes: int) -> None:
        require(robots >= 1 and nodes >= 3, "there is no such ring")
        self.robots = robots
        self.nodes = nodes

    def read_state(self, words: list[str]) -> State:
        state = [(node, SIGNS[sign]) for node, sign in (split("[+-]?", w) for w in words)]
        require(len(state) == self.robots, "the state has the wrong number of robots")
        require(all(node < self.nodes for node, _ in state), "a robot is off the ring")
        return state

    def orbit(self, state: State) -> Orbit:
        """The state up to rotation, mirror and renaming."""
        return min(
            tuple(sorted((way * (node - origin) % self.nodes, way * move) for node, move in state))
            for origin, _ in state
            for way in (1, -1)
        )

    def view(self, state: State, here: int) -> View:
        """What a robot on this node sees, facing upward."""
        others = sorted((node - here) % self.nodes for node, _ in state if node != here)
        stops = [0, *others, self.nodes]
        return tuple(far - near - 1 for near, far in zip(stops, stops[1:]))

    def outcomes(self, state: State, move: Move) -> Iterator[State]:
        """Where some of the robots with the move's view can go, all at once."""
        choices = []
        for node, robots in Counter(node for node, _ in state).items():
            view = self.view(state, node)
            ways = [0] + [way for way in (1, -1) if move_of(view, way) == move]
            ends = [((node + way) % self.nodes, 0) for way in ways]
            choices.append(list(itertools.combinations_with_replacement(ends, robots)))
        # The first choice of every tower is to stand still.
        for towers in itertools.islice(itertools.product(*choices), 1, None):
            yield [robot for tower in towers for robot in tower]


class Checker:
    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.moves: dict[int, Move] = {}
        self.states: dict[int, State] = {}
        self.move_variables: dict[Move, int] = {}
        self.state_variables: dict[Orbit, int] = {}
        self.lost: set[Orbit] = set()
        self.starts: list[State] = []

    @staticmethod
    def of(words: list[str]) -> "Checker":
        require(words[:2] == ["c", "ring"] and len(words) == 4, "the ring is missing")
        return Checker(Ring(integer(words[2]), integer(words[3])))

    @property
    def variables(self) -> int:
        return len(self.moves) + len(self.states)

    def declare(self, kind: str, words: list[str]) -> None:
        if kind == "lost":
            self.lost.add(self.ring.orbit(self.ring.read_state(words)))
            return
        variable = integer(words[0])
        require(variable == self.variables + 1, "variables count from 1")
        if kind == "state":
            self.states[variable] = self.ring.read_state(words[1:])
            self.state_variables[self.ring.orbit(self.states[variable])] = variable
            return
        require(kind == "move" and words[1] in MOVES, "this is no declaration")
        view = tuple(map(integer, words[2:]))
        require((words[1] == "either") == (view == view[::-1]), "the move does not suit the view")
        self.moves[variable] = move_of(view, MOVES[words[1]])
        self.move_variables[self.moves[variable]] = variable

    def end_declarations(self) -> None:
        """Whoever moves in a lost class, the adversary can reach another.

        Robots with one view are symmetric, so the movers can include any one of
        them. The adversary takes the robots in turn, and is fair.
        """
        for state in (list(orbit) for orbit in self.lost):
            require(not any(move for _, move in state), "a lost class has a move pending")
            require(not gathered(state), "the gathered class is not lost")
            views = {self.ring.view(state, node) for node, _ in state}
            for move in {move_of(view, way) for view in views for way in (1, -1)}:
                outcomes = map(self.ring.orbit, self.ring.outcomes(state, move))
                require(
                    any(outcome in self.lost for outcome in outcomes),
                    f"robots that see {move[0]} can leave the lost classes",
                )

    def variable_of(self, view: View, direction: int) -> int:
        move = move_of(view, direction)
        require(move in self.move_variables, f"a move in the view {view} has no variable")
        return self.move_variables[move]

    def play(self, state: State, turn: str, clause: set[int]) -> int:
        """Takes one turn. Adds to `clause` the ways for an algorithm not to."""
        robot, action = split("[-+ms]", turn)
        require(robot < self.ring.robots, f"{turn} names no robot")
        node, pending = state[robot]
        require((action == "m") == (pending != 0), f"{turn} does not suit the pending move")
        view = self.ring.view(state, node)
        if action == "m":
            state[robot] = (node + pending) % self.ring.nodes, 0
        elif action != "s":
            clause.add(-self.variable_of(view, SIGNS[action]))
            state[robot] = node, SIGNS[action]
        elif not gathered(state):  # There, every algorithm that gathers stays.
            clause.update(self.variable_of(view, way) for way in (1, -1))
        return robot

    def premise(self, clause: set[int]) -> tuple[int, State]:
        """The state that a clause is about."""
        found = [literal for literal in clause if -literal in self.states]
        require(len(found) == 1, "the clause must negate one state")
        return found[0], list(self.states[-found[0]])

    def check_start(self, clause: set[int]) -> None:
        _, state = self.premise({-literal for literal in clause})
        require(len(clause) == 1, "a start stands alone")
        require(not any(move for _, move in state), "a start has a move pending")
        self.starts.append(state)

    def check_exclusion(self, clause: set[int]) -> None:
        moves = {self.moves[-literal] for literal in clause if -literal in self.moves}
        views = {view for view, _ in moves}
        require(len(moves) == 2 and len(views) == 1, "these are not two moves of one view")

    def check_run(self, reason: str, turns: list[str], clause: set[int]) -> None:
        literal, first = self.premise(clause)
        state, follows = list(first), {literal}
        actors = {self.play(state, turn, follows) for turn in turns}
        orbit = self.ring.orbit(state)
        if reason == "loss":
            require(orbit in self.lost, "the state is not among the lost classes")
        elif reason == "step":
            require(orbit in self.state_variables, "the next state has no variable")
            follows.add(self.state_variables[orbit])
        else:
            require(reason == "cycle", f"{reason!r} is no reason")
            require(orbit == self.ring.orbit(first), "the cycle does not close")
            require(len(actors) == self.ring.robots, "the cycle starves a robot")
            at_rest = not any(move for _, move in first)
            require(not (gathered(first) and at_rest), "the cycle has gathered")
        require(clause == follows, "the clause is not the one that follows")

    def check_clause(self, reason: str, turns: list[str], clause: set[int]) -> None:
        if reason == "start" and not turns:
            self.check_start(clause)
        elif reason == "exclusion" and not turns:
            self.check_exclusion(clause)
        else:
            self.check_run(reason, turns, clause)

    def report(self) -> str:
        ring = self.ring
        lines = [
            f"no ASYNC algorithm for k = {ring.robots},"
            f" n = {ring.nodes} gathers from all of:",
        ]
        for state in self.starts:
            nodes = sorted(node for node, _ in state)
            stops = nodes[1:] + [nodes[0] + ring.nodes]
            lines.append(f"  {tuple(far - near - 1 for near, far in zip(nodes, stops))}")
        return "\n".join(lines)

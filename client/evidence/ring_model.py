"""Robots on a ring under any task, sensor and scheduler, for evidence of formats 2 and 3.

Other graphs replace the geometry of Model, and keep the turns of Run.

It shares no code with the server. docs/theory/synthesis.md says what a state and a turn are.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Hashable, NamedTuple

from strict import integer, parts, require

SCHEDULERS = ("fsync", "ssync", "async", "sequential", "round-robin")
TASKS = ("gather", "explore", "perpetual", "exclusive-perpetual")
# Up to how many robots of one colour are counted on the robot's own node, and on others.
COUNTS = {
    "strong": (None, None),
    "weak": (2, 2),
    "local-strong": (None, 1),
    "local-weak": (2, 1),
    "none": (1, 1),
}
DIRECTIONS = {"+": 1, "-": -1, "": 0}
MOVES = {"stay": 0, "forward": 1, "backward": -1, "either": 1}
SIGN = r"([+-]|:\d+)?"


class Robot(NamedTuple):
    node: int
    light: str
    next_light: str
    direction: int
    age: int
    crashed: bool
    watched: bool

    @property
    def busy(self) -> bool:
        return self.direction != 0 or self.next_light != self.light

    def acted(self, nodes: int) -> "Robot":
        node = (self.node + self.direction) % nodes
        return self._replace(node=node, light=self.next_light, direction=0)


class State(NamedTuple):
    nodes: int
    robots: tuple[Robot, ...]
    graph: int = 0  # Which of the file's graphs, if it has any.
    watched_node: int = 0

    @property
    def places(self) -> list[int]:
        return [robot.node for robot in self.robots]

    @property
    def watching(self) -> bool:
        return any(robot.watched for robot in self.robots)

    @property
    def visits_watched_node(self) -> bool:
        return any(robot.watched and robot.node == self.watched_node for robot in self.robots)

    def unwatched(self) -> "State":
        return self._replace(robots=tuple(robot._replace(watched=False) for robot in self.robots))


class Observation(NamedTuple):
    nodes: int  # 0 if the robot is short-sighted.
    light: str
    sightings: tuple[tuple[int, str, int], ...]  # Offset, colour and count.

    def mirrored(self) -> "Observation":
        flipped = (
            (-offset % self.nodes if self.nodes else -offset, colour, count)
            for offset, colour, count in self.sightings
        )
        return self._replace(sightings=tuple(sorted(flipped)))


class Action(NamedTuple):
    """In the least reading. On a ring, a disoriented robot's move is +1, whichever way it goes."""

    seen: Hashable
    move: Hashable
    light: str


@dataclass(frozen=True)
class Model:
    robots: int
    scheduler: str
    task: str
    multiplicity: str
    visibility: int
    chirality: bool
    colours: str
    crashes: int
    opaque: bool = False
    exclusive: bool = False

    @staticmethod
    def read(line: str, version: int) -> "Model":
        robots, scheduler, task, multiplicity, visibility, chirality, colours, crashes, *more = (
            parts(r"c model robots=([1-9]\d*) scheduler=(\S+) task=(\S+) multiplicity=(\S+)"
                  r" visibility=(\d+) chirality=([01]) colours=([1-8]) crashes=(\d+)"
                  + r" opaque=([01]) exclusive=([01])" * (version == 3), line))
        opaque, exclusive = (flag == "1" for flag in more or "00")
        require(int(visibility) > 0 or not opaque, "opaque robots need a visibility")
        known = scheduler in SCHEDULERS and task in TASKS and multiplicity in COUNTS
        require(known and int(crashes) < int(robots), "there is no such model")
        return Model(
            int(robots),
            scheduler,
            task,
            multiplicity,
            int(visibility),
            chirality == "1",
            "abcdefgh"[: int(colours)],
            int(crashes),
            opaque,
            exclusive,
        )

    @property
    def forbids_collisions(self) -> bool:
        return self.exclusive or self.task == "exclusive-perpetual"

    def counted(self, robots: int, own_node: bool) -> int:
        return min(robots, COUNTS[self.multiplicity][not own_node] or robots)

    def read_state(self, words: list[str]) -> State:
        board, robots = self.read_board(words[0]), []
        for word in words[1:]:
            node, light, next_light, sign, age, crashed, watched = parts(
                rf"(\d+)([{self.colours}])(?:>([{self.colours}]){SIGN})?(?:@(\d+))?(!?)(\??)", word
            )
            require(int(node) < board.nodes, "a robot is on no node")
            plan = next_light or light, self.read_direction(board, int(node), sign)
            robots.append(Robot(int(node), light, *plan, int(age or 0), crashed > "", watched > ""))
        require(len(robots) == self.robots, "the state has the wrong number of robots")
        return board._replace(robots=tuple(robots))

    # All that follows is the geometry of the ring.

    def read_board(self, word: str) -> State:
        """A state that has no robots yet."""
        require(integer(word) >= 3, "there is no such ring")
        return State(integer(word), ())

    def read_direction(self, state: State, node: int, sign: str) -> int:
        require(sign in DIRECTIONS, "on a ring a move is + or -")
        return DIRECTIONS[sign]

    def orbit(self, state: State) -> object:
        """The state up to renaming, mirror without chirality, and rotation without a watch."""
        return state.nodes, min(
            sorted(
                (way * (r.node - origin) % state.nodes, way * r.direction, r[1:3], r[4:])
                for r in state.robots
            )
            for origin in ({0} if state.watching else set(state.places))
            for way in ((1,) if self.chirality else (1, -1))
        )

    def observe(self, state: State, robot: Robot) -> Observation:
        """Facing upward."""
        reach = self.visibility
        offsets = range(-reach, reach + 1) if reach else range(state.nodes)
        counts = Counter(
            (offset, other.light)
            for offset in offsets
            for other in state.robots
            if other.node == (robot.node + offset) % state.nodes
        )
        screens = {offset for offset, _ in counts if self.opaque}
        sightings = (
            (offset, colour, self.counted(count, offset == 0))
            for (offset, colour), count in counts.items()
            if not any(0 < near < offset or offset < near < 0 for near in screens)
        )
        return Observation(0 if reach else state.nodes, robot.light, tuple(sorted(sightings)))

    def disoriented(self, seen: Observation) -> bool:
        return not self.chirality and seen == seen.mirrored()

    def action(self, seen: Observation, direction: int, light: str) -> Action:
        if self.disoriented(seen):
            return Action(seen, abs(direction), light)
        action = Action(seen, direction, light)
        return action if self.chirality else min(action, Action(seen.mirrored(), -direction, light))

    def decision(self, state: State, robot: Robot, direction: int, light: str) -> Action:
        """What an algorithm must say for the adversary to have this look."""
        return self.action(self.observe(state, robot), direction, light)

    def choices(self, action: Action) -> set[Action]:
        """All that an algorithm can do on the same observation."""
        assert isinstance(seen := action.seen, Observation)
        return {self.action(seen, way, light) for way in (-1, 0, 1) for light in self.colours}

    def read_action(self, move: str, light: str, words: list[str]) -> Action:
        require(move in MOVES, "there is no such action")
        sightings = (parts(r"(-?\d+)([a-h])(\d+)", word) for word in words[2:])
        counted = sorted((int(offset), colour, int(count)) for offset, colour, count in sightings)
        seen = Observation(integer(words[0]), words[1], tuple(counted))
        suits = move == "stay" or (move == "either") == self.disoriented(seen)
        require(suits, "the move does not suit the observation")
        return self.action(seen, MOVES[move], light)

    def describe(self, state: State) -> str:
        robots = sorted(state.robots)
        stops = [robot.node for robot in robots] + [robots[0].node + state.nodes]
        gaps = ", ".join(str(far - near - 1) for near, far in zip(stops, stops[1:]))
        lights = "".join(robot.light for robot in robots)
        lit = f":{lights}" if lights.strip("a") else ""
        return f"({gaps}){lit} on {state.nodes} nodes"


class Run:
    """Takes turns from a state, as far as the scheduler allows them."""

    def __init__(self, model: Model, state: State) -> None:
        self.model = model
        self.first = state
        self.nodes = state.nodes
        self.robots = list(state.robots)
        self.actions: set[Action] = set()
        self.served: set[int] = set()  # Those that have had a turn.
        self.moved = False
        self.collided = False
        self.visited = False

    @property
    def state(self) -> State:
        return self.first._replace(robots=tuple(self.robots))

    def take(self, turn: str) -> None:
        before = self.state.places
        if turn == "round":
            self.finish_round()
        else:
            pattern = rf"(\d+)(\.|!|>([{self.model.colours}]){SIGN})"
            number, what, light, sign = parts(pattern, turn)
            index = int(number)
            require(index < len(self.robots), f"{turn} names no robot")
            require(not self.robots[index].crashed, f"{turn} is by a robot that has crashed")
            if what == "!":
                self.crash(index)
            elif what == ".":
                self.go_on(index)
            else:
                node = self.robots[index].node
                self.look(index, self.model.read_direction(self.first, node, sign), light)
            self.served.add(index)
        after = self.state.places
        crossings = {(old, new) for old, new in zip(before, after) if old != new}
        self.moved |= bool(crossings)
        self.collided |= len(set(after)) < len(after)
        self.collided |= any((new, old) in crossings for old, new in crossings)
        self.visited |= self.state.visits_watched_node

    def leave_order(self, index: int) -> None:
        age = self.robots[index].age
        self.robots = [r._replace(age=r.age - (0 < age < r.age)) for r in self.robots]
        self.robots[index] = self.robots[index]._replace(age=0)

    def look(self, index: int, direction: int, light: str) -> None:
        robot, scheduler = self.robots[index], self.model.scheduler
        require(not robot.busy, f"robot {index} looks before it has acted")
        self.actions.add(self.model.decision(self.state, robot, direction, light))
        robot = robot._replace(direction=direction, next_light=light)
        if scheduler == "fsync":
            require(robot.age == 0, f"robot {index} looks twice in a round")
            robot = robot._replace(age=1)
        elif scheduler == "round-robin":
            ages = [other.age for other in self.robots if not other.crashed]
            require(robot.age == (0 if 0 in ages else max(ages)), f"robot {index} is not due")
            self.leave_order(index)
            self.robots = [r._replace(age=r.age + (r.age > 0)) for r in self.robots]
            robot = robot._replace(age=1).acted(self.nodes)
        elif scheduler == "sequential":
            robot = robot.acted(self.nodes)
        self.robots[index] = robot

    def go_on(self, index: int) -> None:
        robot = self.robots[index]
        require(self.model.scheduler == "async" and robot.busy, f"robot {index} cannot go on")
        lit = robot._replace(light=robot.next_light)
        self.robots[index] = robot.acted(self.nodes) if lit == robot else lit

    def finish_round(self) -> None:
        require(self.model.scheduler in ("fsync", "ssync"), "this scheduler has no rounds")
        if self.model.scheduler == "fsync":
            require(all(r.age or r.crashed for r in self.robots), "the round leaves a robot out")
        self.served.update(i for i, robot in enumerate(self.robots) if robot.busy)
        self.robots = [robot.acted(self.nodes)._replace(age=0) for robot in self.robots]

    def crash(self, index: int) -> None:
        require(sum(r.crashed for r in self.robots) < self.model.crashes, "one crash too many")
        if self.model.scheduler in ("fsync", "ssync"):
            require(not any(r.busy or r.age for r in self.robots), "a crash splits a round")
        self.leave_order(index)
        robot = self.robots[index]
        self.robots[index] = robot._replace(crashed=True, direction=0, next_light=robot.light)

"""Robots on a ring under any task, sensor and scheduler, for evidence of format 2.

It shares no code with the server. docs/theory/synthesis.md says what a state and a turn are.
"""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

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

    @property
    def places(self) -> list[int]:
        return [robot.node for robot in self.robots]

    @property
    def watching(self) -> bool:
        return any(robot.watched for robot in self.robots)

    @property
    def visits_watched_node(self) -> bool:
        return any(robot.watched and robot.node == 0 for robot in self.robots)

    def unwatched(self) -> "State":
        return State(self.nodes, tuple(robot._replace(watched=False) for robot in self.robots))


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
    """In the lesser reading. A disoriented robot's move is +1, whichever way it goes."""

    seen: Observation
    direction: int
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

    @staticmethod
    def read(line: str) -> "Model":
        robots, scheduler, task, multiplicity, visibility, chirality, colours, crashes = parts(
            r"c model robots=([1-9]\d*) scheduler=(\S+) task=(\S+) multiplicity=(\S+)"
            r" visibility=(\d+) chirality=([01]) colours=([1-8]) crashes=(\d+)",
            line,
        )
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
        )

    def read_state(self, words: list[str]) -> State:
        nodes, robots = integer(words[0]), []
        for word in words[1:]:
            node, light, next_light, sign, age, crashed, watched = parts(
                rf"(\d+)([{self.colours}])(?:>([{self.colours}])([+-]?))?(?:@(\d+))?(!?)(\??)", word
            )
            require(int(node) < nodes, "a robot is off the ring")
            plan = next_light or light, DIRECTIONS[sign]
            robots.append(Robot(int(node), light, *plan, int(age or 0), crashed > "", watched > ""))
        require(nodes >= 3, "there is no such ring")
        require(len(robots) == self.robots, "the state has the wrong number of robots")
        return State(nodes, tuple(robots))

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
        sightings = (
            (offset, colour, min(count, COUNTS[self.multiplicity][offset != 0] or count))
            for (offset, colour), count in counts.items()
        )
        return Observation(0 if reach else state.nodes, robot.light, tuple(sorted(sightings)))

    def disoriented(self, seen: Observation) -> bool:
        return not self.chirality and seen == seen.mirrored()

    def action(self, seen: Observation, direction: int, light: str) -> Action:
        if self.disoriented(seen):
            return Action(seen, abs(direction), light)
        action = Action(seen, direction, light)
        return action if self.chirality else min(action, Action(seen.mirrored(), -direction, light))


class Run:
    """Takes turns from a state, as far as the scheduler allows them."""

    def __init__(self, model: Model, state: State) -> None:
        self.model = model
        self.nodes = state.nodes
        self.robots = list(state.robots)
        self.actions: set[Action] = set()
        self.served: set[int] = set()  # Those that have had a turn.
        self.moved = False
        self.collided = False
        self.visited = False

    @property
    def state(self) -> State:
        return State(self.nodes, tuple(self.robots))

    def take(self, turn: str) -> None:
        before = self.state.places
        if turn == "round":
            self.finish_round()
        else:
            pattern = rf"(\d+)(\.|!|>([{self.model.colours}])([+-]?))"
            number, what, light, sign = parts(pattern, turn)
            index = int(number)
            require(index < len(self.robots), f"{turn} names no robot")
            require(not self.robots[index].crashed, f"{turn} is by a robot that has crashed")
            if what == "!":
                self.crash(index)
            elif what == ".":
                self.go_on(index)
            else:
                self.look(index, DIRECTIONS[sign], light)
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
        self.actions.add(self.model.action(self.model.observe(self.state, robot), direction, light))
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

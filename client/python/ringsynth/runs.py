"""A concrete execution. run.proto documents each field."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Optional

from ringsynth.display import Pictured
from ringsynth.frames import frame
from ringsynth.model import Move, Scheduler, Task
from ringsynth.session import Session
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.values import Value, Word
from ringsynth.wire import decode

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame


class Phase(Word):
    LOOK_AND_MOVE = "look-and-move"
    LOOK = "look"
    MOVE = "move"
    LIGHT = "light"
    CRASH = "crash"


class Ending(Word):
    GATHERED = "gathered"
    DEADLOCK = "deadlock"
    LOOP = "loop"
    TRUNCATED = "truncated"
    EXPLORED = "explored"
    COLLISION = "collision"


class Fault(Word):
    APART = "apart"
    NEVER_STOP = "never-stop"
    UNVISITED = "unvisited"
    ABANDONED = "abandoned"
    COLLISION = "collision"
    SWAP = "swap"


@dataclass(frozen=True, repr=False)
class Act(Value):
    """What one robot does in a step. Forward leads from node i to node i + 1."""

    robot: int
    phase: Phase
    move: Move
    light: str = ""
    rule: str = ""
    # The adversary chose its way.
    disoriented: bool = False
    # On a graph that is no ring: the node that the move leads to.
    to: Optional[int] = None


@dataclass(frozen=True, repr=False)
class Step(Value):
    """Who acts, and the state after that."""

    actions: tuple[Act, ...]
    positions: tuple[int, ...]
    pending: tuple[Move, ...]
    lights: str
    pending_lights: str
    pending_to: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False)
class Violation(Value):
    kind: Fault
    node: Optional[int]
    robots: tuple[int, ...]


@dataclass(frozen=True)
class _Moment:
    step: int
    robot: int
    node: int
    light: str
    phase: Optional[Phase]
    move: Optional[Move]
    rule: str


@dataclass(frozen=True, repr=False)
class Run(Pictured):
    nodes: int
    scheduler: Scheduler
    task: Task
    start: tuple[int, ...]
    start_lights: str
    steps: tuple[Step, ...]
    ending: Ending
    violation: Optional[Violation]
    loop_start: Optional[int]
    loop_rotation: int = 0
    # Empty for a ring. Nodes are by number here: see nodes_of().
    graph: str = ""

    @property
    def positions(self) -> tuple[tuple[int, ...], ...]:
        """Each robot's node before each step, and after the last."""
        return (self.start, *(step.positions for step in self.steps))

    def to_frame(self) -> "DataFrame":
        """A row for each robot before each step, with what it does in it, and after the last."""
        lights = [self.start_lights, *(step.lights for step in self.steps)]
        acts = [{act.robot: act for act in step.actions} for step in self.steps] + [{}]
        return frame(_Moment, [
            _Moment(i, robot, node, lights[i][robot:robot + 1],
                    *((act.phase, act.move, act.rule) if (act := acts[i].get(robot))
                      else (None, None, "")))
            for i, nodes in enumerate(self.positions) for robot, node in enumerate(nodes)])

    def _facts(self) -> list[tuple[str, Any]]:
        return [(name, _Count(value) if name == "steps" else value)
                for name, value in super()._facts()]


class _Count:
    def __init__(self, items: tuple[Any, ...]) -> None:
        self._count = len(items)

    def __repr__(self) -> str:
        return f"<{self._count:,}>"


def run_in(session: Session, message: Any, field: str) -> Optional[Run]:
    return run_of(session, getattr(message, field)) if message.HasField(field) else None


def run_of(session: Session, message: Any) -> Run:
    # Older servers state no task.
    task = {} if message.task else {"task": "gather"}
    return decode(Run, message, **task)._linked(session, DrawRequest(run=message))

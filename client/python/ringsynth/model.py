"""Questions and answers as plain values. The .proto files document each field."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, Mapping, Optional, Union

Gaps = tuple[int, ...]
StartKind = Literal["gatherable", "all", "tower-free", "gatherable-tower-free", "rigid",
                    "rigid-tower-free", "aperiodic", "aperiodic-tower-free"]
Scheduler = Literal["fsync", "ssync", "async", "sequential", "round-robin"]
Method = Literal["table-free", "search", "least-cost"]
Task = Literal["gather", "explore", "perpetual", "exclusive-perpetual"]
Multiplicity = Literal["strong", "weak", "local-strong", "local-weak", "none"]
Outlook = Literal["gathers", "impossible", "in-conflict", "undecided", "not-asked"]


@dataclass(frozen=True)
class Start:
    """A letter for the robot before each gap, as in "aab"; by default all are a."""

    gaps: Gaps
    lights: str = ""


@dataclass(frozen=True)
class Problem:
    robots: int
    nodes: int
    scheduler: Scheduler = "fsync"
    objective: Literal["moves", "rounds"] = "moves"
    # Under async or in another model: those that one algorithm must serve. By default, as many
    # as possible.
    starts: Union[StartKind, tuple[Union[Gaps, Start], ...]] = ()
    # By default the server chooses, by the rest of the problem alone.
    method: Optional[Method] = None
    # The defaults are the paper's model.
    task: Task = "gather"
    multiplicity: Multiplicity = "strong"
    visibility: int = 0
    chirality: bool = False
    colours: int = 1
    crashes: int = 0
    # It is enough to serve one of the starts.
    any_start: bool = False
    # With a visibility: one algorithm for every ring from `nodes` to this.
    last_nodes: int = 0

    @property
    def key(self) -> str:
        """The value of the ringsynth-problem header: the first four fields."""
        return f"k{self.robots}-n{self.nodes}-{self.scheduler}-{self.objective}".lower()


class Move(Enum):
    """Forward is into the first gap of the view; EITHER leaves the direction open."""

    STAY = "stay"
    FORWARD = "forward"
    BACKWARD = "backward"
    EITHER = "either"


@dataclass(frozen=True)
class Answer:
    move: Move
    gatherable: bool
    cost: Optional[int]
    strategy_id: str
    # Why `gatherable` is what it is.
    outlook: Optional[Outlook] = field(default=None, compare=False)


@dataclass(frozen=True)
class Observation:
    """What a robot sees, in any model: Observation({0: "a", 1: "bb"}, light="a").

    `nodes` maps the offset of a node, positive ahead, to the robots that the sensor counts there:
    a letter for each, or without colours their number. The robot counts itself, at offset 0.
    """

    nodes: Mapping[int, Union[str, int]]
    light: str = "a"


@dataclass(frozen=True)
class Action:
    """Show `light`, and then move. Forward is toward offset 1."""

    move: Move
    light: str
    # Whether a run from a served start shows this observation. None in the paper's model.
    reached: Optional[bool]
    strategy_id: str


@dataclass(frozen=True)
class Progress:
    phase: str
    done: int
    total: int


@dataclass(frozen=True)
class Summary:
    classes: int
    winning_classes: int
    worst_cost: Optional[int]
    worst_start: tuple[int, ...]
    strategy_id: str
    cached: bool
    # After a search. If `blame` has starts, no algorithm serves them and there is no strategy.
    blame: tuple[Gaps, ...] = ()
    undecided_reason: str = ""
    # If so, no class was looked at, and only `strategy_id` says anything.
    table_free: bool = False
    # After a search: there is no algorithm; how many starts were asked for, and are served.
    impossible: bool = False
    starts: int = 0
    served_starts: int = 0
    # In another model, where the first two fields are 0: the first 1,000 of those served, and
    # `blame` with its lights.
    served: tuple[Start, ...] = ()
    blamed: tuple[Start, ...] = ()

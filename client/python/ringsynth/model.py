"""Questions and answers as plain values. The .proto files document each field."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, Optional, Union

Gaps = tuple[int, ...]
StartKind = Literal["gatherable", "all", "tower-free", "gatherable-tower-free", "rigid",
                    "rigid-tower-free", "aperiodic", "aperiodic-tower-free"]
Scheduler = Literal["fsync", "ssync", "async", "sequential", "round-robin"]
Method = Literal["table-free", "search", "least-cost"]
Task = Literal["gather", "explore", "perpetual", "exclusive-perpetual"]
Multiplicity = Literal["strong", "weak", "local-strong", "local-weak", "none"]
Outlook = Literal["gathers", "impossible", "in-conflict", "undecided", "not-asked"]


@dataclass(frozen=True)
class Problem:
    robots: int
    nodes: int
    scheduler: Scheduler = "fsync"
    objective: Literal["moves", "rounds"] = "moves"
    # Under async: those that one algorithm must serve. By default, as many as possible.
    starts: Union[StartKind, tuple[Gaps, ...]] = ()
    # By default the server chooses, by the rest of the problem alone.
    method: Optional[Method] = None
    # The defaults are the paper's model.
    task: Task = "gather"
    multiplicity: Multiplicity = "strong"
    visibility: int = 0
    chirality: bool = False
    colours: int = 1
    crashes: int = 0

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
    # Under async. If `blame` has starts, no algorithm serves them and there is no strategy.
    blame: tuple[Gaps, ...] = ()
    undecided_reason: str = ""
    # If so, no class was looked at, and only `strategy_id` says anything.
    table_free: bool = False

"""Questions and answers as plain values. The .proto files document each field."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, Optional, Union

Gaps = tuple[int, ...]
StartKind = Literal["gatherable", "all", "tower-free", "gatherable-tower-free"]
Scheduler = Literal["fsync", "ssync", "async"]


@dataclass(frozen=True)
class Problem:
    robots: int
    nodes: int
    scheduler: Scheduler = "fsync"
    objective: Literal["moves", "rounds"] = "moves"
    # Under async: those that one algorithm must serve. By default, as many as possible.
    starts: Union[StartKind, tuple[Gaps, ...]] = ()

    @property
    def key(self) -> str:
        """The value of the ringsynth-problem header. It leaves the starts out."""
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

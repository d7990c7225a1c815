"""Questions and answers as plain values. The .proto files document each field."""

from dataclasses import dataclass, field, fields
from enum import Enum
from typing import Any, Hashable, Literal, Mapping, Optional, Union

from ringsynth.topology import GraphLike, named
from ringsynth.values import Symmetry, Tied, Value

Gaps = tuple[int, ...]
StartKind = Literal["gatherable", "all", "tower-free", "gatherable-tower-free", "rigid",
                    "rigid-tower-free", "aperiodic", "aperiodic-tower-free"]
Objective = Literal["moves", "rounds"]
Scheduler = Literal["fsync", "ssync", "async", "sequential", "round-robin"]
Method = Literal["table-free", "search", "least-cost"]
Task = Literal["gather", "explore", "perpetual", "exclusive-perpetual"]
Multiplicity = Literal["strong", "weak", "local-strong", "local-weak", "none"]
Outlook = Literal["gathers", "impossible", "in-conflict", "undecided", "not-asked"]


@dataclass(frozen=True)
class Start:
    """A letter for the robot before each gap, as in "aab"; by default all are a.

    On any graph, `nodes` may stand in place of the gaps: Start(nodes=(0, 1), lights="ab"). A node
    of a grid is its number or (row, column). `graph` says which of several it is on.
    """

    gaps: Gaps = ()
    lights: str = ""
    nodes: tuple[Hashable, ...] = ()
    graph: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.nodes, str):
            raise TypeError('give the nodes one by one, as in nodes=("a", "b")')
        object.__setattr__(self, "nodes", tuple(self.nodes))
        if not isinstance(self.graph, str):
            object.__setattr__(self, "graph", named([self.graph]))

    def __repr__(self) -> str:
        if self.nodes:
            said = (f"{name}={value!r}" for name in ("nodes", "lights", "graph")
                    if (value := getattr(self, name)))
            return f"Start({', '.join(said)})"
        return f"Start({self.gaps!r}{f', {self.lights!r}' if self.lights else ''})"


Starts = Union[StartKind, tuple[Union[Gaps, Start], ...]]


@dataclass(frozen=True)
class Problem:
    """A question. As an algorithm, it stands for the server's strategy.

    `starts` are those that the strategy has to serve. `method` is "table-free", "search" or
    "least-cost". `last_nodes` is the CLI's --one-algorithm.

    `graph` stands in place of `nodes`: a name such as "grid:3x4", a networkx graph, or several
    that one algorithm must serve. A networkx graph is only its edges, so robots cannot tell apart
    what any automorphism exchanges. Only on a named line, grid or torus can they have a visibility
    or chirality.
    """

    robots: int
    nodes: int = 0
    scheduler: Scheduler = "fsync"
    objective: Objective = "moves"
    # Those that one algorithm must serve. By default, as many as possible.
    starts: Starts = ()
    # By default the server chooses.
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
    # It is kept as a name, or a tuple of those.
    graph: Optional[GraphLike] = None
    opaque: bool = False
    exclusive: bool = False

    def __post_init__(self) -> None:
        if hasattr(self.nodes, "edges") or ":" in str(self.nodes):
            raise TypeError('nodes is the size of a ring; give a graph as graph="grid:3x3"')
        object.__setattr__(self, "graph", named(self.graph))

    def __repr__(self) -> str:
        said = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self)
                if repr(getattr(self, each.name)) != repr(each.default)]
        return f"Problem({', '.join(said)})"

    @property
    def key(self) -> str:
        """The value of the ringsynth-problem header: the first four fields."""
        return f"k{self.robots}-n{self.nodes}-{self.scheduler}-{self.objective}".lower()


@dataclass(frozen=True, repr=False)
class Advice(Value):
    """A command line that a message suggests. conclusion.proto documents each field."""

    command: str
    options: tuple[str, ...]
    alone: bool = False


@dataclass(frozen=True, repr=False)
class Conclusion(Value):
    """What an answer comes to, in the CLI's words. conclusion.proto documents each field.

    They are plain strings, since a later server may know more of them.
    """

    verdict: str
    final: bool
    limit: str
    scope: Optional[str]
    start_kind: Optional[str]
    engine: Optional[str]
    costs: Optional[str]
    reason: Optional[str]
    text: str
    alternative: Optional[Problem]
    starts: str = ""
    advice: tuple[Advice, ...] = ()


class Move(Enum):
    """Forward is into the first gap of the view; EITHER leaves the direction open.

    On other graphs a robot calls the top of its view north. TO_NODE needs a Way to say which.
    """

    STAY = "stay"
    FORWARD = "forward"
    BACKWARD = "backward"
    EITHER = "either"
    NORTH = "north"
    EAST = "east"
    SOUTH = "south"
    WEST = "west"
    TO_NODE = "to-node"

    def __repr__(self) -> str:
        return f"Move.{self.name}"


@dataclass(frozen=True, repr=False)
class Way(Value):
    """One way that a robot may go on a graph. It cannot tell the ways of one move apart."""

    move: Move
    # The neighbour's number, if the whole graph is in sight.
    node: Optional[int]
    text: str


@dataclass(frozen=True)
class Answer:
    move: Move
    gatherable: bool
    cost: Optional[int]
    strategy_id: str
    # Why `gatherable` is what it is.
    outlook: Optional[Outlook] = field(default=None, compare=False)
    # In a batch, of all its views. None from an earlier release.
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Observation:
    """What a robot sees, in any model: Observation({0: "a", 1: "bb"}, light="a").

    `nodes` maps the offset of a node, positive ahead, to the robots that the sensor counts there:
    a letter for each, or without colours their number. The robot counts itself, at offset 0.

    On a grid or a torus an offset is (south, east), and a wall is "x". With a whole graph in sight
    that is no ring, the keys are its nodes, and `node` is the robot's own.
    """

    nodes: Mapping[Any, Union[str, int]]
    light: str = "a"
    node: Optional[Hashable] = None


@dataclass(frozen=True)
class Action:
    """Show `light`, and then move. Forward is toward offset 1."""

    move: Move
    light: str
    # Whether a run from a served start shows this observation. None in the paper's model,
    # and for a file.
    reached: Optional[bool]
    strategy_id: str
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)
    # On a graph that is no ring. The first has `move`.
    ways: tuple[Way, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Progress:
    phase: str
    done: int
    total: int


@dataclass(frozen=True, repr=False)
class Row(Value):
    """The strategy in one class. moves[i] is for the robot just before gaps[i]."""

    gaps: Gaps
    lights: str
    # Only a ring has one.
    symmetry: Optional[Symmetry]
    gatherable: bool
    outlook: Optional[Outlook]
    cost: Optional[int]
    ssync_cost: Optional[int]
    moves: tuple[Move, ...]
    # On other graphs, in place of `gaps`.
    nodes: tuple[str, ...] = ()
    graph: str = ""


@dataclass(frozen=True, repr=False)
class Lost(Value):
    """Lost classes, by the reason."""

    periodic: int
    edge_edge: int
    other: int


@dataclass(frozen=True, repr=False)
class UnservedStart(Value):
    gaps: Gaps
    lights: str
    outlook: Outlook
    # In conflict: served starts that no algorithm serves together with it.
    rivals: tuple[Start, ...]
    nodes: tuple[str, ...] = ()
    graph: str = ""


@dataclass(frozen=True, repr=False)
class Coverage(Value):
    """What a search tells besides the fields of its Summary."""

    # It is proved that no algorithm serves more of the starts.
    largest: bool
    left_out: tuple[UnservedStart, ...]
    # These three are about costs, in the paper's model only.
    optimal: Optional[bool]
    optimal_starts: Optional[int]
    worst_cost_at_least: Optional[int]
    # The classes that are neither won nor lost.
    in_conflict: int = 0
    undecided: int = 0
    not_asked: int = 0


@dataclass(frozen=True, repr=False)
class RuleCounts(Value):
    observations: int
    acting: int


@dataclass(frozen=True, repr=False)
class Summary(Tied):
    """It is true if there is a strategy that serves all the named starts, or else some start."""

    # None unless the engine looks at every class.
    classes: Optional[int]
    winning_classes: Optional[int]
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
    # In another model: the first 1,000 of those served, and
    # `blame` with its lights.
    served: tuple[Start, ...] = ()
    blamed: tuple[Start, ...] = ()
    worst_start_lights: str = field(default="", compare=False)
    # With its defaults filled in.
    problem: Optional[Problem] = field(default=None, compare=False)
    # These two need every class to have been looked at.
    lost: Optional[Lost] = field(default=None, compare=False)
    total_cost: Optional[int] = field(default=None, compare=False)
    # After a search; and `rules` if it was by observation.
    coverage: Optional[Coverage] = field(default=None, compare=False)
    rules: Optional[RuleCounts] = field(default=None, compare=False)
    # One for each start in `report_on`.
    reported: tuple[Row, ...] = field(default=(), compare=False)
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)
    # On a graph that is no ring, in place of `worst_start`.
    worst_class: Optional[Start] = field(default=None, compare=False)

    def __bool__(self) -> bool:
        if self.conclusion is None:
            return bool(self.strategy_id)
        return self.conclusion.verdict in ("possible", "some-starts", "holds")

    def _repr_html_(self) -> str:
        # That module builds on this one, and a controller never needs it.
        from ringsynth.summaries import page
        return page(self)

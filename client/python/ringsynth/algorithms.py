"""What the robots run, and where they start, as parts of requests."""

import os
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Sequence, TypeVar, Union, get_args

from ringsynth.files import PathLike
from ringsynth.graph_views import GraphView, Sight
from ringsynth.model import Multiplicity, Objective, Problem, Scheduler, Start, Task
from ringsynth.tabulation import Decide, check_graph_size, check_size, graph_table, tables
from ringsynth.topology import GraphLike, each_of, family_of, named, node_name, nodes_of
from ringsynth.v1.model_pb2 import Configuration, Problem as WireProblem
from ringsynth.v1.verify_pb2 import AlgorithmFile
from ringsynth.views import LIGHTS, MOST_ROBOTS, Fleet, View, ring_views
from ringsynth.wire import configuration, problem_part

_BYTES_IN_A_PIECE = 1 << 20
_MOST_NODES = 10**9
_MOST_VISIBILITY = 32

W = TypeVar("W", bound="Written")


class Written:
    """An algorithm of the user's own, which is written for one model and may run in others."""

    overrides: tuple[tuple[str, object], ...]

    def under(self: W, scheduler: Optional[Scheduler] = None, *, robots: Optional[int] = None,
              task: Optional[Task] = None, multiplicity: Optional[Multiplicity] = None,
              visibility: Optional[int] = None, chirality: Optional[bool] = None,
              colours: Optional[int] = None, crashes: Optional[int] = None,
              objective: Optional[Objective] = None, graph: Optional[GraphLike] = None,
              opaque: Optional[bool] = None, exclusive: Optional[bool] = None) -> W:
        """The same algorithm in another model. What is given goes before what it states."""
        given = {"scheduler": scheduler, "robots": robots, "task": task,
                 "multiplicity": multiplicity, "visibility": visibility, "chirality": chirality,
                 "colours": colours, "crashes": crashes, "objective": objective,
                 "graph": named(graph), "opaque": opaque, "exclusive": exclusive}
        said = {name: value for name, value in given.items() if value is not None}
        return replace(self, overrides=tuple((dict(self.overrides) | said).items()))

    @property
    def graph(self) -> Any:
        """What under() has set, or None."""
        return dict(self.overrides).get("graph")


@dataclass(frozen=True)
class Rules(Written):
    """A rule file or a table, as text or as the bytes that were saved. `name` is for errors."""

    content: Union[str, bytes]
    name: str = "rules"
    # What under() has set.
    overrides: tuple[tuple[str, object], ...] = ()

    @classmethod
    def read(cls, path: PathLike) -> "Rules":
        return cls(Path(path).read_bytes(), os.fsencode(path).decode(errors="replace"))

    def __repr__(self) -> str:
        model = "".join(f", {name}={value!r}" for name, value in self.overrides)
        return f"<Rules {self.name!r} of {len(self.content.splitlines()):,} lines{model}>"


@dataclass(frozen=True, eq=False)
class Algorithm(Written):
    """A function or a dict, with the model that it is written for.

    The function takes a View. The dict's keys are gaps, Views or texts such as ". [a] b", and a
    view that it lacks gets None. An action is one of these:

    - a Move, its word, "left" or "right", or -1, 0 or 1;
    - a light, or a move and a light: "b", ("forward", "b") or "forward, b";
    - an Action, an Answer or a Table's rule;
    - None: the robot stays, unless the other reading of its view gets an action.

    Each call of a Lab asks anew about every view that a robot may have on the call's rings, in
    both readings unless there is chirality. The server gets the answers as a table. So the
    function should depend on nothing but the view. What is unclear is an AlgorithmError.

    On a graph that is no ring, the function takes a GraphView, and a move is "north", "east",
    "south", "west" or view.to(node). It is asked in every frame, and answers that are not None
    must agree; the server refuses the table if they do not.

    `starts` are those that it claims: a named set, or what follows `start` in a rule file, such as
    "(0, _) lights ab"; or a Start, gaps, or a sequence of any of these.
    """

    decide: Decide
    # By default a call says how many, by `robots` or by its start.
    robots: Optional[int] = None
    scheduler: Scheduler = "fsync"
    task: Task = "gather"
    multiplicity: Multiplicity = "strong"
    visibility: int = 0
    chirality: bool = False
    colours: int = 1
    crashes: int = 0
    starts: Union[str, Start, Sequence[int], Sequence[Union[str, Start, Sequence[int]]]] = ()
    # What under() has set.
    overrides: tuple[tuple[str, object], ...] = ()
    opaque: bool = False
    exclusive: bool = False

    def __post_init__(self) -> None:
        if not callable(self.decide) and not isinstance(self.decide, Mapping):
            raise TypeError(f"give a function or a dict, not {type(self.decide).__name__}")
        for name, words in (("scheduler", Scheduler), ("task", Task),
                            ("multiplicity", Multiplicity)):
            if getattr(self, name) not in get_args(words):
                raise ValueError(f"{name} is {getattr(self, name)!r}; it must be one of "
                                 + ", ".join(get_args(words)))
        _within("visibility", self.visibility, 0, _MOST_VISIBILITY)
        _within("colours", self.colours, 1, len(LIGHTS))
        _within("crashes", self.crashes, 0, MOST_ROBOTS - 1)
        if self.opaque and not self.visibility:
            raise ValueError("opaque robots need a visibility")

    @property
    def name(self) -> str:
        """For errors."""
        if isinstance(self.decide, Mapping):
            return "the dict"
        return str(getattr(self.decide, "__name__", "the function"))

    def __repr__(self) -> str:
        stated = {name: value for name, value in vars(self).items()
                  if name not in ("decide", "overrides") and value != getattr(Algorithm, name)}
        stated.update(self.overrides)
        model = "".join(f", {name}={value!r}" for name, value in stated.items())
        return f"<Algorithm {self.name!r}{model}>"

    def views(self, nodes: Optional[int] = None, *,
              graph: Optional[GraphLike] = None) -> Union[list[View], list[GraphView]]:
        """All that it is asked about on this ring, or these graphs."""
        if (placed := self.under(graph=graph)).graph:
            check_graph_size(sight := Sight(self._fleet([], 0), placed.graph))
            return list(sight.views())
        if nodes is None:
            raise ValueError("give nodes or a graph")
        fleet = self._fleet([nodes], 0)
        check_size(fleet, [nodes])
        return list(ring_views(fleet, nodes))

    def tabulate(self, nodes: Optional[int] = None, *,
                 graph: Optional[GraphLike] = None) -> Rules:
        """The table that the server gets, as CSV. It is for this ring or these graphs only.

        It has a row for each view in which a robot acts, and results name these rows by line.
        Pass it in place of the algorithm to save tabulating in each call.
        """
        placed = self.under(graph=graph)
        return placed._tables([file_problem(placed, nodes).nodes], 0)[0]

    def _tables(self, rings: Sequence[int], robots_of_start: int) -> list[Rules]:
        fleet = self._fleet([] if self.graph else rings, robots_of_start)
        _within("crashes", self.crashes, 0, fleet.robots - 1)
        model = [f"robots {fleet.robots}"] + [
            name if name in ("chirality", "opaque", "exclusive")
            else f"{name} {getattr(self, name)}"
            for name in ("scheduler", "task", "multiplicity", "visibility", "chirality", "colours",
                         "crashes", "opaque", "exclusive")
            if getattr(self, name) != getattr(Algorithm, name)]
        heading = "; ".join(model), _start_lines(self.starts, self.graph)
        texts = ([graph_table(self.decide, self.name, Sight(fleet, self.graph), *heading)]
                 if self.graph else tables(self.decide, self.name, fleet, rings, *heading))
        return [Rules(text, self.name, self.overrides) for text in texts]

    def _fleet(self, rings: Sequence[int], robots_of_start: int) -> Fleet:
        robots = dict(self.overrides).get("robots", self.robots)
        if robots is None and not robots_of_start:
            raise ValueError(f"say how many robots run {self.name}, as in robots=3")
        for nodes in (*rings[:1], *rings[-1:]):
            _within("nodes", nodes, 3, _MOST_NODES)
        return Fleet(_within("robots", robots_of_start if robots is None else robots, 1,
                             MOST_ROBOTS),
                     self.multiplicity, self.visibility, self.chirality, self.colours, self.opaque)


def _within(name: str, value: object, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ValueError(f"{name} is {value!r}; it must be a number from {least} to {most:,}")
    return int(value)


def _start_lines(starts: Any, graph: Optional[GraphLike]) -> list[str]:
    if isinstance(starts, str):
        return [f"start {starts}"]
    if isinstance(starts, Start):
        lights = f":{starts.lights}" if starts.lights else ""
        if starts.nodes:
            nodes = ",".join(node_name(graph, node) for node in starts.nodes)
            return [f"start @{nodes}{lights}" + f" on {starts.graph}" * bool(starts.graph)]
        return [f"start {','.join(map(str, starts.gaps))}{lights}"]
    listed = list(starts)
    if not listed and starts != ():
        raise ValueError("starts is empty; leave it out to get the default starts")
    if listed and isinstance(listed[0], Integral):
        return _start_lines(Start(tuple(listed)), graph)
    return [line for start in listed for line in _start_lines(start, graph)]


@dataclass(frozen=True)
class Positions:
    """The node of each robot, from 0, and a letter for each one's light."""

    nodes: tuple[int, ...]
    lights: str = ""


OwnAlgorithm = Union[Rules, "os.PathLike[str]", Algorithm, Decide]
# A Problem stands for the server's strategy for it.
AlgorithmLike = Union[Problem, OwnAlgorithm]
# Plain numbers are gaps.
Place = Union[Sequence[int], Start, Positions]


def written(algorithm: OwnAlgorithm, strategy_id: str = "") -> Union[Rules, Algorithm]:
    if strategy_id:
        raise ValueError("strategy_id does not go with a file, a function or a dict")
    if isinstance(algorithm, (Rules, Algorithm)):
        return algorithm
    if isinstance(algorithm, os.PathLike):
        return Rules.read(algorithm)
    if callable(algorithm) or isinstance(algorithm, Mapping):
        return Algorithm(algorithm)
    raise TypeError("give Rules(text), Rules.read(name), a Path, a function or a dict, not "
                    + type(algorithm).__name__)


def completed(algorithm: AlgorithmLike, robots: Optional[int] = None,
              graph: Optional[GraphLike] = None) -> AlgorithmLike:
    """With what a call says beside it."""
    if robots is None and graph is None:
        return algorithm
    if not isinstance(algorithm, Problem):
        return written(algorithm).under(robots=robots, graph=graph)
    if robots not in (None, algorithm.robots):
        raise ValueError(f"robots is {robots}, but the problem has {algorithm.robots}")
    if named(graph) not in (None, algorithm.graph):
        raise ValueError("graph is not the problem's; to choose among several, give a "
                         "Start(graph=...)")
    return algorithm


def graph_of(algorithm: AlgorithmLike) -> Any:
    return algorithm.graph if isinstance(algorithm, (Problem, Written)) else None


def wire_file(rules: Rules) -> Any:
    content = rules.content.encode() if isinstance(rules.content, str) else rules.content
    return AlgorithmFile(name=rules.name, content=content)


def wire_place(place: Place, algorithm: AlgorithmLike) -> Any:
    graph = graph_of(algorithm)
    if isinstance(place, str):
        raise TypeError('give a start as (1, 2, 4), Start((0, 7), "ab") or Positions((0, 2, 5))')
    if isinstance(place, Positions):
        if any(family_of(each)[0] == "edges"
               and any(str(node) != str(at) for at, node in enumerate(nodes_of(each)))
               for each in each_of(graph)):
            raise ValueError("Positions are numbers from 0, and this graph has other nodes; give "
                             "Start(nodes=...)")
        return Configuration(positions=place.nodes, lights=place.lights)
    return configuration(place, graph)


def file_problem(rules: Written, nodes: Optional[int], start: Any = None) -> Any:
    """Only what the caller has said, since the rest is the file's to say."""
    problem = WireProblem()
    if start is not None:
        problem.robots = len(start.gaps or start.positions or start.nodes)
        if nodes is None and start.gaps and not rules.graph:
            nodes = sum(start.gaps) + len(start.gaps)
    if nodes is None and not rules.graph:
        raise ValueError('give the size of the ring, as in nodes=10, or a graph="grid:3x4"')
    problem.nodes = nodes or 0
    for name, value in rules.overrides:
        problem.MergeFrom(problem_part(name, value))
    return problem


def file_and_problem(algorithm: Union[Rules, Algorithm], nodes: Optional[int],
                     start: Any = None) -> tuple[Any, Any]:
    """The two messages. A function or a dict becomes its table for that ring."""
    problem = file_problem(algorithm, nodes, start)
    if isinstance(algorithm, Algorithm):
        [algorithm] = algorithm._tables([problem.nodes], problem.robots)
    return wire_file(algorithm), problem


def pose_file(request: Any, algorithm: OwnAlgorithm, nodes: Optional[int],
              strategy_id: str = "", start: Any = None) -> None:
    """Makes a request one about this file."""
    file, problem = file_and_problem(written(algorithm, strategy_id), nodes, start)
    request.problem.CopyFrom(problem)
    request.file.CopyFrom(file)


def ring_of(problem: Problem, nodes: Optional[int]) -> Problem:
    if nodes not in (None, problem.nodes):
        raise ValueError(f"nodes is {nodes}, but the problem has {problem.nodes}")
    return problem


def in_pieces(request: Any) -> Iterator[Any]:
    """The request, with no more than the first piece of its file; then the rest."""
    content = request.algorithm.file.content
    first = type(request)()
    first.CopyFrom(request)
    if content:
        first.algorithm.file.content = content[:_BYTES_IN_A_PIECE]
    yield first
    for at in range(_BYTES_IN_A_PIECE, len(content), _BYTES_IN_A_PIECE):
        yield type(request)(algorithm={"file": {"content": content[at:at + _BYTES_IN_A_PIECE]}})

"""What the robots run, and where they start, as parts of requests."""

import os
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Sequence, TypeVar, Union, get_args

from ringsynth.files import PathLike
from ringsynth.model import Multiplicity, Objective, Problem, Scheduler, Start, Task
from ringsynth.tabulation import Decide, check_size, tables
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
              objective: Optional[Objective] = None) -> W:
        """The same algorithm in another model. What is given goes before what it states."""
        given = {"scheduler": scheduler, "robots": robots, "task": task,
                 "multiplicity": multiplicity, "visibility": visibility, "chirality": chirality,
                 "colours": colours, "crashes": crashes, "objective": objective}
        said = {name: value for name, value in given.items() if value is not None}
        return replace(self, overrides=tuple((dict(self.overrides) | said).items()))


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

    def views(self, nodes: int) -> list[View]:
        """All that it is asked about on this ring."""
        fleet = self._fleet([nodes], 0)
        check_size(fleet, [nodes])
        return list(ring_views(fleet, nodes))

    def tabulate(self, nodes: int) -> Rules:
        """The table that the server gets, as CSV. It is for this ring only.

        It has a row for each view in which a robot acts, and results name these rows by line.
        Pass it in place of the algorithm to save tabulating in each call.
        """
        return self._tables([nodes], 0)[0]

    def _tables(self, rings: Sequence[int], robots_of_start: int) -> list[Rules]:
        fleet = self._fleet(rings, robots_of_start)
        _within("crashes", self.crashes, 0, fleet.robots - 1)
        model = [f"robots {fleet.robots}"] + [
            name if name == "chirality" else f"{name} {getattr(self, name)}"
            for name in ("scheduler", "task", "multiplicity", "visibility", "chirality", "colours",
                         "crashes") if getattr(self, name) != getattr(Algorithm, name)]
        texts = tables(self.decide, self.name, fleet, rings, "; ".join(model),
                       _start_lines(self.starts))
        return [Rules(text, self.name, self.overrides) for text in texts]

    def _fleet(self, rings: Sequence[int], robots_of_start: int) -> Fleet:
        robots = dict(self.overrides).get("robots", self.robots)
        if robots is None and not robots_of_start:
            raise ValueError(f"say how many robots run {self.name}, as in robots=3")
        for nodes in (rings[0], rings[-1]):
            _within("nodes", nodes, 3, _MOST_NODES)
        return Fleet(_within("robots", robots_of_start if robots is None else robots, 1,
                             MOST_ROBOTS),
                     self.multiplicity, self.visibility, self.chirality, self.colours)


def _within(name: str, value: object, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ValueError(f"{name} is {value!r}; it must be a number from {least} to {most:,}")
    return int(value)


def _start_lines(starts: Any) -> list[str]:
    if isinstance(starts, str):
        return [f"start {starts}"]
    if isinstance(starts, Start):
        lights = f":{starts.lights}" if starts.lights else ""
        return [f"start {','.join(map(str, starts.gaps))}{lights}"]
    listed = list(starts)
    if not listed and starts != ():
        raise ValueError("starts is empty; leave it out to get the default starts")
    if listed and isinstance(listed[0], Integral):
        return _start_lines(Start(tuple(listed)))
    return [line for start in listed for line in _start_lines(start)]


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


def with_robots(algorithm: AlgorithmLike, robots: Optional[int]) -> AlgorithmLike:
    if robots is None:
        return algorithm
    if not isinstance(algorithm, Problem):
        return written(algorithm).under(robots=robots)
    if robots != algorithm.robots:
        raise ValueError(f"robots is {robots}, but the problem has {algorithm.robots}")
    return algorithm


def wire_file(rules: Rules) -> Any:
    content = rules.content.encode() if isinstance(rules.content, str) else rules.content
    return AlgorithmFile(name=rules.name, content=content)


def wire_place(place: Place) -> Any:
    if isinstance(place, str):
        raise TypeError('give a start as (1, 2, 4), Start((0, 7), "ab") or Positions((0, 2, 5))')
    if isinstance(place, Positions):
        return Configuration(positions=place.nodes, lights=place.lights)
    return configuration(place)


def file_problem(rules: Written, nodes: Optional[int], start: Any = None) -> Any:
    """Only what the caller has said, since the rest is the file's to say."""
    problem = WireProblem()
    if start is not None:
        problem.robots = len(start.gaps or start.positions)
        if nodes is None and start.gaps:
            nodes = sum(start.gaps) + len(start.gaps)
    if nodes is None:
        raise ValueError("give the size of the ring, as in nodes=10")
    problem.nodes = nodes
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

"""What the robots run, and where they start, as parts of requests."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence, Union

from ringsynth.files import PathLike
from ringsynth.model import Multiplicity, Objective, Problem, Scheduler, Start, Task
from ringsynth.v1.model_pb2 import Configuration, Problem as WireProblem
from ringsynth.v1.verify_pb2 import AlgorithmFile
from ringsynth.wire import configuration, problem_part

_BYTES_IN_A_PIECE = 1 << 20


@dataclass(frozen=True)
class Rules:
    """A rule file or a table, as text or as the bytes that were saved. `name` is for errors."""

    content: Union[str, bytes]
    name: str = "rules"
    # What under() has set.
    overrides: tuple[tuple[str, object], ...] = ()

    @classmethod
    def read(cls, path: PathLike) -> "Rules":
        return cls(Path(path).read_bytes(), os.fsencode(path).decode(errors="replace"))

    def under(self, scheduler: Optional[Scheduler] = None, *, robots: Optional[int] = None,
              task: Optional[Task] = None, multiplicity: Optional[Multiplicity] = None,
              visibility: Optional[int] = None, chirality: Optional[bool] = None,
              colours: Optional[int] = None, crashes: Optional[int] = None,
              objective: Optional[Objective] = None) -> "Rules":
        """The same rules in another model. What is given goes before what the file states."""
        given = {"scheduler": scheduler, "robots": robots, "task": task,
                 "multiplicity": multiplicity, "visibility": visibility, "chirality": chirality,
                 "colours": colours, "crashes": crashes, "objective": objective}
        said = {name: value for name, value in given.items() if value is not None}
        return replace(self, overrides=tuple((dict(self.overrides) | said).items()))

    def __repr__(self) -> str:
        model = "".join(f", {name}={value!r}" for name, value in self.overrides)
        return f"<Rules {self.name!r} of {len(self.content.splitlines()):,} lines{model}>"


@dataclass(frozen=True)
class Positions:
    """The node of each robot, from 0, and a letter for each one's light."""

    nodes: tuple[int, ...]
    lights: str = ""


# A Problem stands for the server's strategy for it.
Algorithm = Union[Problem, Rules, "os.PathLike[str]"]
# Plain numbers are gaps.
Place = Union[Sequence[int], Start, Positions]


def rules_of(algorithm: Union[Rules, "os.PathLike[str]"], strategy_id: str = "") -> Rules:
    if strategy_id:
        raise ValueError("strategy_id does not go with a file")
    if isinstance(algorithm, Rules):
        return algorithm
    if isinstance(algorithm, os.PathLike):
        return Rules.read(algorithm)
    raise TypeError(f"give Rules(text), Rules.read(name) or a Path, not {type(algorithm).__name__}")


def wire_file(rules: Rules) -> Any:
    content = rules.content.encode() if isinstance(rules.content, str) else rules.content
    return AlgorithmFile(name=rules.name, content=content)


def wire_place(place: Place) -> Any:
    if isinstance(place, str):
        raise TypeError('give a start as (1, 2, 4), Start((0, 7), "ab") or Positions((0, 2, 5))')
    if isinstance(place, Positions):
        return Configuration(positions=place.nodes, lights=place.lights)
    return configuration(place)


def file_problem(rules: Rules, nodes: Optional[int], start: Any = None) -> Any:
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


def pose_file(request: Any, algorithm: Union[Rules, "os.PathLike[str]"], nodes: Optional[int],
              strategy_id: str = "", start: Any = None) -> None:
    """Makes a request one about this file."""
    rules = rules_of(algorithm, strategy_id)
    request.problem.CopyFrom(file_problem(rules, nodes, start))
    request.file.CopyFrom(wire_file(rules))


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

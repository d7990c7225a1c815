"""A strategy as rows, and as the files of `ringsynth export`."""

import io
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Iterator, Literal, Optional, Sequence, TextIO, Union

from ringsynth.algorithms import AlgorithmLike, completed, in_pieces, pose_file, ring_of
from ringsynth.connection import RingSynthError, events
from ringsynth.files import File, PathLike, copy_pieces, replacing
from ringsynth.frames import frame
from ringsynth.model import Conclusion, Move, Problem, Row, Scheduler, Way
from ringsynth.session import Session, concluded, warn_not_final, warn_of
from ringsynth.topology import GraphLike
from ringsynth.v1.files_pb2 import ExportFileRequest
from ringsynth.v1.strategy_pb2 import ExportStrategyRequest
from ringsynth.v1.verify_pb2 import ExportPromelaRequest
from ringsynth.values import Value
from ringsynth.verification import StartChoice, pose
from ringsynth.wire import decode, wire_problem

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame

ExportFormat = Literal["jsonl", "csv", "c", "rules", "promela", "pgsolver", "dot", "tiga", "dimacs"]


@dataclass(frozen=True, repr=False)
class ObservationRule(Value):
    """`observation` is a text that Client.decide takes."""

    observation: str
    move: Move
    light: str
    ways: tuple[Way, ...] = ()


@dataclass(frozen=True, repr=False)
class Table(Value):
    """A row for each class; or for a strategy by observation, a rule for each observation."""

    strategy_id: str
    not_final: str
    rows: tuple[Row, ...]
    rules: tuple[ObservationRule, ...]
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.rules or self.rows)

    def __iter__(self) -> Iterator[Union[Row, ObservationRule]]:
        return iter(self.rules or self.rows)

    def __getitem__(self, key: Union[str, Sequence[int]]) -> Union[Row, ObservationRule]:
        """By an observation's text, or by gaps. A row's moves go with its own `gaps`."""
        if (entry := self._entries.get(_name(key))) is None:
            raise KeyError(key)
        return entry

    def __contains__(self, key: Union[str, Sequence[int]]) -> bool:
        return _name(key) in self._entries

    @cached_property
    def _entries(self) -> dict[object, Union[Row, ObservationRule]]:
        return {each.gaps if isinstance(each, Row) else each.observation: each for each in self}

    def to_frame(self) -> "DataFrame":
        if self.rules:
            return frame(ObservationRule, self.rules,
                         without=[] if any(rule.ways for rule in self.rules) else ["ways"])
        return frame(Row, self.rows, without=["lights", "nodes", "graph"])


def _name(key: Union[str, Sequence[int]]) -> object:
    if isinstance(key, str):
        return key
    if isinstance(key, int):
        raise TypeError("look a table up by gaps or an observation; for an index, use .rows")
    gaps = tuple(key)
    return min((way[i:] + way[:i] for way in (gaps, gaps[::-1]) for i in range(len(gaps))),
               default=())


class Exporting(Session):
    def table(self, problem: Problem, *, strategy_id: str = "",
              timeout: Optional[float] = None) -> Table:
        """The whole strategy, in memory. For millions of classes, use export_to."""
        if not isinstance(problem, Problem):
            raise TypeError('table takes a Problem; for your own algorithm, use export(it, "csv")')

        def read(request: Any, **options: Any) -> Table:
            with events(self._stub.ExportStrategy, request, options) as stream:
                chunks = list(stream)
            conclusion = concluded(chunks[0])
            return Table(chunks[0].strategy_id, conclusion.limit,
                         tuple(decode(Row, row) for chunk in chunks for row in chunk.rows),
                         tuple(decode(ObservationRule, rule, observation=rule.observation.text)
                               for chunk in chunks for rule in chunk.rules), conclusion)

        table: Table = self._ask(read, ExportStrategyRequest(), problem, strategy_id,
                                 self._patience(timeout))
        warn_not_final(table.not_final)
        return table

    def export(self, problem: AlgorithmLike, format: ExportFormat = "jsonl", *,
               nodes: Optional[int] = None, robots: Optional[int] = None, strategy_id: str = "",
               timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> File:
        """A strategy or a file; an arena; or as "dimacs" the evidence that there is no strategy."""
        text = io.StringIO(newline="")
        problem = completed(problem, robots, graph)
        first = self._export(text, problem, format, nodes, strategy_id, timeout)
        return _file(format, text, first)

    def export_to(self, path: PathLike, problem: AlgorithmLike, format: ExportFormat = "jsonl", *,
                  nodes: Optional[int] = None, robots: Optional[int] = None, strategy_id: str = "",
                  timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> None:
        """The same piece by piece into a file, whole or not at all."""
        problem = completed(problem, robots, graph)
        with replacing(path) as file:
            conclusion = concluded(self._export(file, problem, format, nodes, strategy_id, timeout))
        warn_of(conclusion)

    def promela(self, algorithm: AlgorithmLike, nodes: Optional[int] = None, *,
                scheduler: Optional[Scheduler] = None, starts: StartChoice = (),
                only_claimed: bool = False, robots: Optional[int] = None, strategy_id: str = "",
                timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> File:
        """What verify would check on one ring or graph, as a model for Spin."""
        request = ExportPromelaRequest(only_claimed=only_claimed)
        pose(self, request, completed(algorithm, robots, graph), nodes, scheduler, starts,
             strategy_id)
        text = io.StringIO(newline="")
        return _file("promela", text, self._copy(self._promela, text, algorithm, timeout, request))

    def _export(self, file: TextIO, algorithm: AlgorithmLike, format: ExportFormat,
                nodes: Optional[int], strategy_id: str, timeout: Optional[float]) -> Any:
        if format == "promela":
            request = ExportPromelaRequest()
            pose(self, request, algorithm, nodes, None, (), strategy_id)
            return self._copy(self._promela, file, algorithm, timeout, request)
        request = ExportFileRequest(format=format)
        if isinstance(algorithm, Problem):
            request.problem.CopyFrom(wire_problem(ring_of(algorithm, nodes)))
            request.strategy_id = strategy_id or self._pinned(algorithm)
        else:
            pose_file(request, algorithm, nodes, strategy_id)
        return self._copy(self._stub.ExportFile, file, algorithm, timeout, request)

    def _promela(self, request: Any, **options: Any) -> Any:
        return self._stub.ExportPromela(in_pieces(request), **options)

    def _copy(self, method: Any, file: TextIO, problem: object, timeout: Optional[float],
              request: Any) -> Any:
        began = file.tell() if file.seekable() else None
        attempts = 0

        def read(request: Any, **options: Any) -> Any:
            nonlocal attempts
            if attempts and began is None:
                raise RingSynthError("UNAVAILABLE", "the connection was lost")
            if attempts and began is not None:
                file.truncate(file.seek(began))
            attempts += 1
            return copy_pieces(method, request, options, file)

        return self._call(read, request, timeout, problem)


def _file(format: str, text: io.StringIO, first_piece: Any) -> File:
    conclusion = concluded(first_piece)
    warn_of(conclusion)
    return File(format, text.getvalue(), conclusion.limit,
                getattr(first_piece, "strategy_id", ""), conclusion)

"""A strategy as rows, and as the files of `ringsynth export`."""

import io
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, Optional, TextIO

from ringsynth.algorithms import Algorithm, in_pieces
from ringsynth.connection import RingSynthError, events
from ringsynth.files import File, PathLike, copy_pieces, replacing
from ringsynth.frames import frame
from ringsynth.model import Move, Problem, Row, Scheduler
from ringsynth.session import Session, warn_not_final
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


@dataclass(frozen=True, repr=False)
class Table(Value):
    """A row for each class; or for a strategy by observation, a rule for each observation."""

    strategy_id: str
    not_final: str
    rows: tuple[Row, ...]
    rules: tuple[ObservationRule, ...]

    def to_frame(self) -> "DataFrame":
        if self.rules:
            return frame(ObservationRule, self.rules)
        return frame(Row, self.rows, without=["lights"])


class Exporting(Session):
    def table(self, problem: Problem, *, strategy_id: str = "",
              timeout: Optional[float] = None) -> Table:
        """The whole strategy, in memory. For millions of classes, use export_to."""

        def read(request: Any, **options: Any) -> Table:
            rows: list[Row] = []
            rules: list[ObservationRule] = []
            found = ""
            with events(self._stub.ExportStrategy, request, options) as stream:
                for chunk in stream:
                    found = chunk.strategy_id
                    rows += (decode(Row, row) for row in chunk.rows)
                    rules += (decode(ObservationRule, rule, observation=rule.observation.text)
                              for rule in chunk.rules)
            return Table(found, "", tuple(rows), tuple(rules))

        table: Table = self._ask(read, ExportStrategyRequest(), problem, strategy_id,
                                 self._patience(timeout))
        return replace(table, not_final=self._not_final(problem, table.strategy_id))

    def export(self, problem: Problem, format: ExportFormat = "jsonl", *, strategy_id: str = "",
               timeout: Optional[float] = None) -> File:
        """The strategy, its arena, or as "dimacs" the evidence that there is no strategy."""
        text = io.StringIO(newline="")
        not_final = self._export(text, problem, format, strategy_id, timeout)
        return File(format, text.getvalue(), warn_not_final(not_final))

    def export_to(self, path: PathLike, problem: Problem, format: ExportFormat = "jsonl", *,
                  strategy_id: str = "", timeout: Optional[float] = None) -> None:
        """The same piece by piece into a file, whole or not at all."""
        with replacing(path) as file:
            not_final = self._export(file, problem, format, strategy_id, timeout)
        warn_not_final(not_final)

    def promela(self, algorithm: Algorithm, nodes: Optional[int] = None, *,
                scheduler: Optional[Scheduler] = None, starts: StartChoice = (),
                only_claimed: bool = False, strategy_id: str = "",
                timeout: Optional[float] = None) -> File:
        """What verify would check on one ring, as a model for Spin."""
        request = ExportPromelaRequest(only_claimed=only_claimed)
        pose(self, request, algorithm, nodes, scheduler, starts, strategy_id)
        text = io.StringIO(newline="")
        not_final = self._promela(text, request, algorithm, timeout)
        return File("promela", text.getvalue(), warn_not_final(not_final))

    def _export(self, file: TextIO, problem: Problem, format: ExportFormat, strategy_id: str,
                timeout: Optional[float]) -> str:
        if format == "promela":
            request = ExportPromelaRequest()
            pose(self, request, problem, None, None, (), strategy_id)
            return self._promela(file, request, problem, timeout)
        return self._copy(self._stub.ExportFile, file, problem, timeout, ExportFileRequest(
            problem=wire_problem(problem), format=format,
            strategy_id=strategy_id or self._pinned(problem)))

    def _promela(self, file: TextIO, request: Any, algorithm: Algorithm,
                 timeout: Optional[float]) -> str:
        cut = None
        if isinstance(algorithm, Problem):
            cut = self._partial(replace(algorithm, nodes=request.problem.nodes),
                                request.algorithm.synthesized.strategy_id, timeout)
        if cut:
            file.write(_caveat(cut.coverage.undecided if cut.coverage else 0))

        def upload(request: Any, **options: Any) -> Any:
            return self._stub.ExportPromela(in_pieces(request), **options)

        self._copy(upload, file, algorithm, timeout, request)
        return cut.undecided_reason if cut else ""

    def _copy(self, method: Any, file: TextIO, problem: object, timeout: Optional[float],
              request: Any) -> str:
        began = file.tell() if file.seekable() else None
        attempts = 0

        def read(request: Any, **options: Any) -> str:
            nonlocal attempts
            if attempts and began is None:
                raise RingSynthError("UNAVAILABLE", "the connection was lost")
            if attempts and began is not None:
                file.truncate(file.seek(began))
            attempts += 1
            return copy_pieces(method, request, options, file)

        not_final: str = self._call(read, request, timeout, problem)
        return not_final


def _caveat(undecided: int) -> str:
    """ExportPromela leaves it to its caller, and these are the CLI's words."""
    extent = {0: "a limit cut the search", 1: "1 class is undecided"}.get(
        undecided, f"{undecided:,} classes are undecided")
    return f"/* Not final: {extent}.\n * Where this strategy fails, another may not. */\n"

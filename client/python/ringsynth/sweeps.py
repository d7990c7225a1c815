"""Many problems at once, as a grid. sweep.proto documents each field."""

import itertools
import math
import os
import re
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Callable, Iterable, Literal, Optional

from ringsynth.connection import RingSynthError
from ringsynth.display import Linked, drawn, inert
from ringsynth.files import File
from ringsynth.frames import problem_frame
from ringsynth.model import Conclusion, Problem
from ringsynth.session import Session
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.v1.sweep_pb2 import SweepCellRequest
from ringsynth.values import Value, Word
from ringsynth.wire import decode, wire_problem

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame

_MOST_CELLS = 10_000
# What a server solves at once by default, so that no cell waits in its queue.
_JOBS = 4
_DEFAULT_BUDGET = 60
_LONGEST_BUDGET = 1e9
# The server answers when the budget is spent. This is for one that hangs.
_SECONDS_TO_ANSWER = 30
_TABLE_TAG = re.compile("</?(table|caption|tr|th|td|ul|li|code)>")


class CellAnswer(Word):
    POSSIBLE = "possible"
    SOME_STARTS = "some-starts"
    IMPOSSIBLE = "impossible"
    NO_START = "no-start"
    UNDECIDED = "undecided"


@dataclass(frozen=True, repr=False)
class Cell(Value):
    # With this one, other calls get the cell's strategy.
    problem: Problem
    answer: CellAnswer
    # "yes", "no", "11/12", "11+/12", "-" or "?".
    mark: str
    # One algorithm serves so many of so many starts; if `largest`, none serves more.
    served_starts: Optional[int]
    start_count: Optional[int]
    largest: Optional[bool]
    strategy_id: str
    # If undecided.
    reason: str
    seconds: float
    cached: bool = False
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, repr=False)
class Grid(Linked):
    """`cells` are in the order of the problems. Its repr is `text`, the CLI's table."""

    cells: tuple[Cell, ...]
    text: str

    def __repr__(self) -> str:
        return self.text

    @property
    def decided(self) -> bool:
        return all(cell.answer is not CellAnswer.UNDECIDED for cell in self.cells)

    def draw(self, format: Literal["text", "markdown", "latex", "html", "csv", "json"]) -> File:
        return self._drawn(format)

    def to_frame(self) -> "DataFrame":
        """A row for each cell."""
        return problem_frame(Cell, self.cells)

    def _repr_html_(self) -> Optional[str]:
        if not self._live():
            return None
        table = self.draw("html").text
        # A notebook runs what it is given, so not even the server may give it more than a table.
        return None if "<" in _TABLE_TAG.sub("", table) else inert(table)


class Sweeping(Session):
    def sweep(self, problems: Iterable[Problem], *, budget: Optional[float] = None,
              jobs: Optional[int] = None, cached_only: bool = False,
              progress: Optional[Callable[[Cell], object]] = None) -> Grid:
        """Asks of each problem whether one algorithm serves its starts, `jobs` at a time.

        A cell that takes more than `budget` seconds is undecided. `progress` gets each cell as it
        ends, on the caller's thread. Rows and columns come in the order of their first problems.

        The problems must agree in chirality, in `any_start` and in the kind of their starts, and
        each needs a place of its own in the grid; that is checked first. By default `budget` is
        the lab's timeout, or else 60. `jobs` is 4, and for a private server no more than the
        cores. Unlike the CLI's, these jobs share one server and its limits. If the server is lost,
        the call fails; decided cells are cached, so a second call goes on from there.
        """
        asked = list(itertools.islice(problems, _MOST_CELLS + 1))
        if budget is None:
            budget = self._timeout or _DEFAULT_BUDGET
        if math.isnan(budget) or budget <= 0:
            raise ValueError(f"budget is {budget}; it must be some seconds")
        budget = min(budget, _LONGEST_BUDGET)
        requests = [SweepCellRequest(problem=wire_problem(problem), budget_seconds=budget,
                                     cached_only=cached_only) for problem in asked]
        # Problems that make no grid are refused now, and not after hours.
        drawn(self, _grid([{"problem": request.problem, "answer": "ANSWER_UNDECIDED"}
                           for request in requests], budget), "csv")
        if jobs is None:
            jobs = min(_JOBS, len(os.sched_getaffinity(0))) if self._server else _JOBS
        answers = self._ask_cells(asked, requests, jobs, progress)
        if all(answer.contradictory for answer in answers):
            raise RingSynthError("INVALID_ARGUMENT",
                                 answers[0].conclusion.text or answers[0].reason)
        subject = _grid(answers, budget)
        grid = Grid(tuple(map(_cell, answers)), drawn(self, subject, "text").text)
        return grid._linked(self, subject)

    def _ask_cells(self, problems: list[Problem], requests: list[Any], jobs: int,
                   progress: Optional[Callable[[Cell], object]]) -> list[Any]:
        calls = _Calls(self._stub.SweepCell)
        with ThreadPoolExecutor(jobs, "ringsynth-sweep") as threads:
            try:
                futures = [threads.submit(self._call, calls, request,
                                          request.budget_seconds + _SECONDS_TO_ANSWER, problem)
                           for problem, request in zip(problems, requests)]
                for future in as_completed(futures):
                    answer = future.result()
                    if progress is not None:
                        progress(_cell(answer))
            finally:
                threads.shutdown(wait=False, cancel_futures=True)
                calls.cancel()
        return [future.result() for future in futures]


class _Calls:
    """A unary method whose open calls another thread can cancel."""

    def __init__(self, method: Any) -> None:
        self._method = method
        self._lock = threading.Lock()
        self._open: set[Any] = set()
        self._cancelled = False

    def __call__(self, request: Any, **options: Any) -> Any:
        with self._lock:
            if self._cancelled:
                raise CancelledError()
            call = self._method.future(request, **options)
            self._open.add(call)
        try:
            return call.result()
        finally:
            with self._lock:
                self._open.discard(call)

    def cancel(self) -> None:
        with self._lock:
            self._cancelled = True
            for call in self._open:
                call.cancel()


def _grid(cells: list[Any], budget: float) -> Any:
    return DrawRequest(grid={"cells": cells, "in_order": True, "budget_seconds": budget})


def _cell(message: Any) -> Cell:
    share = message.share
    served, starts, largest = ((share.served, share.starts, share.largest)
                               if message.HasField("share") else (None, None, None))
    return decode(Cell, message, served_starts=served, start_count=starts, largest=largest)

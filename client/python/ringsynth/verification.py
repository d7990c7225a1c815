"""Whether an algorithm does its task. verify.proto documents each field."""

import time
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Callable, Iterable, Optional, Sequence, Union

from ringsynth.algorithms import (Algorithm, AlgorithmLike, OwnAlgorithm, completed,
                                  file_and_problem, file_problem, graph_of, in_pieces, pose_file,
                                  written)
from ringsynth.connection import RingSynthError, events
from ringsynth.display import Judged
from ringsynth.frames import problem_frame
from ringsynth.model import Conclusion, Gaps, Problem, Scheduler, Start, StartKind
from ringsynth.notices import warn
from ringsynth.ranges import joined, out_of_time
from ringsynth.runs import Run, run_in
from ringsynth.session import Session, concluded, warn_not_final
from ringsynth.topology import GraphLike, each_of
from ringsynth.v1.verify_pb2 import UploadAlgorithmRequest, VerifyRequest
from ringsynth.values import Value, Verdict, Word
from ringsynth.wire import constant, decode, problem_of, start_set, wire_problem

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame

StartChoice = Union[StartKind, Sequence[Union[Sequence[int], Start]]]

# As the server has it for one request.
_MOST_RINGS = 10_000


class Omission(Word):
    LOST = "lost"
    TOWER = "tower"
    PERIODIC = "periodic"
    SYMMETRIC = "symmetric"
    NOT_LISTED = "not-listed"
    NOT_CLAIMED = "not-claimed"
    IN_CONFLICT = "in-conflict"
    UNDECIDED = "undecided"


@dataclass(frozen=True, repr=False)
class LeftOut(Value):
    """Classes that were no starts. `classes` is None if they are too many to count."""

    reason: Omission
    classes: Optional[int]

    def __str__(self) -> str:
        count = "too many" if self.classes is None else f"{self.classes:,}"
        return f"{self.reason}: {count} {'class' if self.classes == 1 else 'classes'}"


@dataclass(frozen=True, repr=False)
class CostMismatch(Value):
    start: Gaps
    # None if unbounded.
    cost: Optional[int]
    expected_cost: int


@dataclass(frozen=True, repr=False)
class RuleLocation(Value):
    line: int
    label: str


@dataclass(frozen=True, repr=False)
class Verification(Judged):
    """The verdict is on the rings from `problem.nodes` to `last_nodes`, and not on `left_out`."""

    verdict: Verdict
    problem: Problem
    last_nodes: int
    strategy_id: str
    start_kind: Optional[StartKind]
    left_out: tuple[LeftOut, ...]
    starts: int
    states: int
    # If it holds. None if unbounded, or if the task never ends.
    worst_moves: Optional[int]
    worst_rounds: Optional[int]
    worst_start: Gaps
    worst_start_lights: str
    optimal: Optional[bool]
    largest_excess: Optional[CostMismatch]
    first_misstated: Optional[CostMismatch]
    counterexample: Optional[Run]
    undecided_reason: str
    unfired_rules: tuple[RuleLocation, ...]
    warnings: tuple[str, ...]
    failing_starts: int = 0
    failing_unclaimed_starts: int = 0
    skipped_rings: int = 0
    empty_rings: int = 0
    starts_from_file: bool = False
    outside_nodes_line: bool = False
    partial_strategy: bool = False
    # The same for each ring, up to the first undecided one.
    rings: tuple["Verification", ...] = field(default=(), repr=False)
    # If the rings were given as a list: those that the verdict is on.
    listed_nodes: tuple[int, ...] = ()
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)
    # In place of rings: the graphs that the verdict is on, and the worst start there.
    graphs: tuple[str, ...] = ()
    worst_class: Optional[Start] = None

    def to_frame(self) -> "DataFrame":
        """A row for each ring."""
        table = problem_frame(Verification, self.rings or [self],
                              without=["rings", "warnings", "skipped_rings", "empty_rings",
                                       "listed_nodes", "graphs"])
        return table.drop(columns="last_nodes")


class Verifying(Session):
    def verify(self, algorithm: AlgorithmLike, nodes: Union[int, Iterable[int], None] = None, *,
               scheduler: Optional[Scheduler] = None, starts: StartChoice = (),
               only_claimed: bool = False, max_states: int = 0, strategy_id: str = "",
               robots: Optional[int] = None, timeout: Optional[float] = None,
               progress: Optional[Callable[[Verification], object]] = None,
               graph: Optional[GraphLike] = None) -> Verification:
        """Checks every fair run from every start, on one ring or graph, or on several.

        A Problem stands for its strategy, which another `scheduler` may then put to the test.
        `progress` gets the report of each ring. Shortly before the timeout, the server stops and
        answers UNDECIDED. The timeout does not cover tabulating a function or a dict.
        """
        first, last, listed = _rings(nodes)
        algorithm = completed(algorithm, robots)
        if not isinstance(algorithm, Problem):
            algorithm, graph = written(algorithm, strategy_id).under(graph=graph), None
        if nodes is not None and (graph is not None or algorithm.graph):
            raise ValueError("give either nodes or a graph")
        if isinstance(algorithm, Algorithm) and last:
            return self._ring_by_ring(
                algorithm.under(scheduler), listed or range(first, last + 1), starts,
                VerifyRequest(max_states=max_states, only_claimed=only_claimed), timeout, progress)
        if isinstance(algorithm, Problem) and algorithm.last_nodes and nodes is None:
            last = algorithm.last_nodes
        request = VerifyRequest(last_nodes=last, listed_nodes=listed, max_states=max_states,
                                only_claimed=only_claimed, graphs=each_of(graph))
        pose(self, request, algorithm, None if nodes is None else first, scheduler, starts,
             strategy_id, pinned=last <= first and graph is None)
        return self._examine(request, timeout, progress, algorithm)

    def upload(self, rules: OwnAlgorithm, nodes: Union[int, Iterable[int], None] = None, *,
               scheduler: Optional[Scheduler] = None, starts: StartChoice = (),
               robots: Optional[int] = None, timeout: Optional[float] = None,
               graph: Optional[GraphLike] = None) -> Verification:
        """Has the server keep a file, and verify it.

        With the `strategy_id` and the `problem` of the result, any client can then ask for moves.
        """
        first, last, listed = _rings(nodes)
        source = written(rules).under(scheduler, robots=robots, graph=graph)
        if isinstance(source, Algorithm) and last > first:
            raise ValueError("a function or a dict is kept as a table, which is for one ring; "
                             "upload it for each ring")
        upload = UploadAlgorithmRequest()
        chosen = start_set(starts, source.graph)
        pose_file(upload, source, None if nodes is None else first,
                  start=_first_start(chosen) if isinstance(source, Algorithm) else None)
        if chosen is not None:
            upload.problem.starts.CopyFrom(chosen)
        kept = self._call(self._stub.UploadAlgorithm, upload, timeout)
        if not kept.stored:
            warn(["the server has no --cache-dir, so it forgets the file when it stops"])
        report = self._examine(VerifyRequest(
            problem=upload.problem, last_nodes=last, listed_nodes=listed,
            algorithm={"synthesized": {"strategy_id": kept.strategy_id}}), timeout)
        return replace(report, strategy_id=kept.strategy_id, problem=problem_of(kept.problem))

    def _ring_by_ring(self, algorithm: Algorithm, sizes: Sequence[int], starts: StartChoice,
                      request: Any, timeout: Optional[float],
                      progress: Optional[Callable[[Verification], object]]) -> Verification:
        """A table is for one ring, so each ring takes a call of its own."""
        if len(sizes) > _MOST_RINGS:
            raise ValueError(f"nodes has {len(sizes):,} rings; the limit is {_MOST_RINGS:,}")
        robots = file_problem(algorithm, sizes[0], _first_start(start_set(starts))).robots
        tables = algorithm._tables(sizes, robots)
        patience = self._patience(timeout)
        began = time.monotonic()
        rings: list[Verification] = []
        refusals: list[RingSynthError] = []
        empty, from_file = 0, False
        for nodes, table in zip(sizes, tables):
            pose(self, request, table, nodes, None, starts, "")
            left = None if patience is None else began + patience - time.monotonic()
            found: list[Verification] = []
            try:
                if left is not None and left <= 0:
                    raise RingSynthError("DEADLINE_EXCEEDED", "Deadline Exceeded")
                from_file |= self._examine(request, left, found.append).starts_from_file
            except RingSynthError as error:
                if error.code == "DEADLINE_EXCEEDED" and (rings or found):
                    found = found or [out_of_time(rings[-1], nodes)]
                # A ring with no start, or only the gathered one, is refused alone but not in a
                # range. The latter gets its report first.
                elif error.reason == "no-start" or (found and error.code == "INVALID_ARGUMENT"):
                    refusals.append(error)
                else:
                    raise
            if not found:
                empty += 1
                continue
            rings.append(found[-1])
            if progress is not None:
                progress(rings[-1])
            if rings[-1].undecided_reason:
                break
        if len(refusals) == len(sizes):
            raise refusals[-1]
        listed = () if isinstance(sizes, range) else tuple(
            nodes for nodes in sizes if rings[0].last_nodes <= nodes <= rings[-1].last_nodes)
        return replace(joined(rings), empty_rings=empty, starts_from_file=from_file,
                       listed_nodes=listed)

    def _examine(self, request: Any, timeout: Optional[float],
                 progress: Optional[Callable[[Verification], object]] = None,
                 problem: object = None) -> Verification:
        def read(request: Any, **options: Any) -> Verification:
            rings: list[Verification] = []
            with events(self._stub.Verify, in_pieces(request), options) as stream:
                for event in stream:
                    if event.HasField("summary"):
                        if request.listed_nodes:
                            concluded(event.summary)
                        return self._report(event.summary, rings)
                    if event.HasField("ring"):
                        rings.append(self._report(event.ring, []))
                        if progress is not None:
                            progress(rings[-1])
            raise RingSynthError("DATA_LOSS", "the server sent no verdict")

        report: Verification = self._call(read, request, timeout, problem)
        warn(report.warnings)
        warn_not_final("a limit cut its search" if report.partial_strategy else "")
        return report

    def _report(self, message: Any, rings: list[Verification]) -> Verification:
        return decode(Verification, message, rings=tuple(rings),
                      counterexample=run_in(self, message, "counterexample"))


def _rings(nodes: Union[int, Iterable[int], None]) -> tuple[int, int, list[int]]:
    """The first ring, the last or 0, and all of them unless they are a range."""
    if not isinstance(nodes, Iterable):
        return nodes or 0, 0, []
    rings = nodes if isinstance(nodes, range) and nodes.step == 1 else sorted(set(map(int, nodes)))
    if not rings:
        raise ValueError(f"nodes is {nodes}; it must have some ring")
    return rings[0], rings[-1], rings if isinstance(rings, list) else []


def _first_start(starts: Any) -> Any:
    return None if starts is None else next(iter(starts.list), None)


def pose(session: Session, request: Any, algorithm: AlgorithmLike, nodes: Optional[int],
         scheduler: Optional[Scheduler], starts: StartChoice, strategy_id: str,
         pinned: bool = True) -> None:
    """Fills in what Verify and ExportPromela have in common."""
    if (chosen := start_set(starts, graph_of(algorithm))) is not None:
        request.starts.CopyFrom(chosen)
    if not isinstance(algorithm, Problem):
        file, problem = file_and_problem(written(algorithm, strategy_id).under(scheduler), nodes,
                                         _first_start(chosen))
        request.problem.CopyFrom(problem)
        request.algorithm.file.CopyFrom(file)
        return
    if nodes is not None:
        if algorithm.last_nodes and nodes != algorithm.nodes:
            raise ValueError(f"nodes must start at {algorithm.nodes}, as the strategy's rings do")
        algorithm = replace(algorithm, nodes=nodes)
    request.problem.CopyFrom(
        wire_problem(replace(algorithm, scheduler=scheduler or algorithm.scheduler)))
    synthesized = request.algorithm.synthesized
    synthesized.MergeFrom(type(synthesized)(
        scheduler=constant("scheduler", algorithm.scheduler),
        strategy_id=strategy_id or (session._pinned(algorithm) if pinned else "")))

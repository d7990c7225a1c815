"""Why a configuration is won or lost, and one run from it. explain.proto has each field."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Optional

from ringsynth.algorithms import (Algorithm, Place, file_problem, ring_of, rules_of, wire_file,
                                  wire_place)
from ringsynth.connection import RingSynthError
from ringsynth.display import Pictured, Report
from ringsynth.frames import frame
from ringsynth.model import Gaps, Move, Outlook, Problem, Start
from ringsynth.runs import Run, run_of
from ringsynth.session import Session, warn
from ringsynth.v1.explain_pb2 import ExplainRequest, SimulateRequest
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.values import Symmetry, Value, Verdict
from ringsynth.wire import decode

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame


@dataclass(frozen=True, repr=False)
class NodeRange(Value):
    """The nodes from `first` forward to `last`, which may be past node 0."""

    first: int
    last: int


@dataclass(frozen=True, repr=False)
class ExplainedRobot(Value):
    node: int
    move: Move
    # Read forward. A strategy by observation has the next four instead.
    view: Gaps
    observation: str
    light: str
    new_light: str
    reached: Optional[bool]
    disoriented: bool = False


@dataclass(frozen=True, repr=False)
class Refutation(Value):
    """If the robots decide on `moves`, the adversary's `answer` leads to a lost class."""

    moves: tuple[Move, ...]
    answer: tuple[Move, ...]
    gaps: Gaps
    symmetry: Symmetry


@dataclass(frozen=True, repr=False)
class Explanation(Pictured):
    """For a strategy by observation, what only the paper's model has is None or empty."""

    gaps: Gaps
    lights: str
    symmetry: Symmetry
    outlook: Optional[Outlook]
    gatherable: Optional[bool]
    cost: Optional[int]
    lower_bound: Optional[int]
    ssync_cost: Optional[int]
    rivals: tuple[Start, ...]
    strategy_id: str
    # If a limit cut the search for the strategy: which.
    not_final: str
    mirror_sum: Optional[int] = field(repr=False)
    weber_bound: Optional[int] = field(repr=False)
    weber_nodes: tuple[NodeRange, ...] = field(repr=False)
    robots: tuple[ExplainedRobot, ...] = field(repr=False)
    views_complete: Optional[bool] = field(repr=False)
    optimal_decisions: tuple[tuple[Move, ...], ...] = field(repr=False)
    refutations: tuple[Refutation, ...] = field(repr=False)
    decisions_complete: Optional[bool] = field(repr=False)

    def to_frame(self) -> "DataFrame":
        """A row for each robot."""
        return frame(ExplainedRobot, self.robots)


@dataclass(frozen=True)
class _Decision:
    moves: tuple[Move, ...]


@dataclass(frozen=True, repr=False)
class Simulation(Report):
    """A table of classes has `outlook` and `gatherable`. Rules have `verdict` and `problem`."""

    run: Run
    run_cost: int
    # The worst cases from the start, and from where the run ends.
    cost: Optional[int]
    remaining_cost: Optional[int]
    outlook: Optional[Outlook]
    gatherable: Optional[bool]
    verdict: Optional[Verdict]
    problem: Optional[Problem]
    strategy_id: str
    not_final: str
    warnings: tuple[str, ...]


class Explaining(Session):
    def explain(self, problem: Problem, configuration: Place, *, max_decisions: int = 0,
                strategy_id: str = "", timeout: Optional[float] = None) -> Explanation:
        """The class of a configuration, its cost, and what each robot sees and does."""
        request = ExplainRequest(configuration=wire_place(configuration),
                                 max_decisions=max_decisions)
        answer = self._ask(self._stub.Explain, request, problem, strategy_id,
                           self._patience(timeout))
        given: dict[str, Any] = {}
        if any(robot.observation for robot in answer.robots):
            given = dict.fromkeys(["gatherable", "lower_bound", "weber_bound", "mirror_sum",
                                   "views_complete", "decisions_complete"])
        explanation = decode(
            Explanation, answer, not_final=self._not_final(problem, answer.strategy_id),
            optimal_decisions=tuple(decode(_Decision, each).moves
                                    for each in answer.optimal_decisions), **given)
        # The picture needs none of these, and they may be more than a server takes.
        for name in ("optimal_decisions", "refutations"):
            answer.ClearField(name)
        return explanation._linked(
            self, DrawRequest(portrait={"problem": request.problem, "explanation": answer}))

    def simulate(self, algorithm: Algorithm, start: Place, *, nodes: Optional[int] = None,
                 seed: Optional[int] = None, max_steps: int = 0, strategy_id: str = "",
                 timeout: Optional[float] = None) -> Simulation:
        """One run against the worst adversary, or with a seed against a random one.

        `nodes` is needed only for rules that start from Positions.
        """
        request = SimulateRequest(start=wire_place(start), max_steps=max_steps, **adversary(seed))
        not_final = ""
        if isinstance(algorithm, Problem):
            answer = self._ask(self._stub.Simulate, request, ring_of(algorithm, nodes), strategy_id,
                               self._patience(timeout))
            not_final = self._not_final(algorithm, answer.strategy_id)
        else:
            rules = rules_of(algorithm, strategy_id)
            request.problem.CopyFrom(file_problem(rules, nodes, request.start))
            request.file.CopyFrom(wire_file(rules))
            answer = self._call(self._stub.Simulate, request, timeout)
            if not answer.HasField("problem"):
                raise RingSynthError("UNIMPLEMENTED",
                                     "this server cannot simulate a file; upgrade it")
        warn(answer.warnings)
        unknown = ["gatherable", "outlook"] if answer.HasField("problem") else []
        return decode(Simulation, answer, run=run_of(self, answer.run), not_final=not_final,
                      **dict.fromkeys(unknown))


def adversary(seed: Optional[int]) -> dict[str, Any]:
    return {} if seed is None else {"adversary": "ADVERSARY_RANDOM", "seed": seed}

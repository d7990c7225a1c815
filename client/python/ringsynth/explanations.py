"""Why a configuration is won or lost, and one run from it. explain.proto has each field."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Optional

from ringsynth.algorithms import AlgorithmLike, Place, completed, wire_place
from ringsynth.client import action_of
from ringsynth.display import Pictured, Report
from ringsynth.frames import frame
from ringsynth.model import Action, Conclusion, Gaps, Move, Outlook, Problem, Start, Way
from ringsynth.notices import warn
from ringsynth.runs import Run, run_of
from ringsynth.session import Session, concluded
from ringsynth.topology import GraphLike
from ringsynth.v1.explain_pb2 import ExplainRequest, SimulateRequest
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.v1.strategy_pb2 import NextMoveRequest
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
    # Of a file: the rule or row that decides.
    rule: str = ""
    ways: tuple[Way, ...] = ()


@dataclass(frozen=True, repr=False)
class Refutation(Value):
    """If the robots decide on `moves`, the adversary's `answer` leads to a lost class."""

    moves: tuple[Move, ...]
    answer: tuple[Move, ...]
    gaps: Gaps
    symmetry: Symmetry


@dataclass(frozen=True, repr=False)
class Explanation(Pictured):
    """For a strategy by observation or a file, what only the paper's model has is None or empty."""

    gaps: Gaps
    lights: str
    symmetry: Optional[Symmetry]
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
    # For a file: the problem as the call and the file state it together.
    problem: Optional[Problem] = field(default=None, compare=False, repr=False)
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)
    # On a graph that is no ring, in place of `gaps`.
    nodes: tuple[str, ...] = ()
    graph: str = ""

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
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)


class Explaining(Session):
    def move(self, algorithm: AlgorithmLike, configuration: Place, *, nodes: Optional[int] = None,
             strategy_id: str = "", timeout: Optional[float] = None,
             graph: Optional[GraphLike] = None) -> Action:
        """What the first robot of a configuration does, facing forward or north."""
        algorithm = completed(algorithm, graph=graph)
        request = NextMoveRequest(view={"configuration": wire_place(configuration, algorithm)})
        answer = self._about(self._stub.NextMove, request, algorithm, nodes, strategy_id, timeout,
                             request.view.configuration)
        return action_of(answer, answer.strategy_id, concluded(answer))

    def explain(self, problem: AlgorithmLike, configuration: Place, *, nodes: Optional[int] = None,
                max_decisions: int = 0, strategy_id: str = "", timeout: Optional[float] = None,
                graph: Optional[GraphLike] = None) -> Explanation:
        """The class of a configuration, its cost, and what each robot sees and does."""
        problem = completed(problem, graph=graph)
        request = ExplainRequest(configuration=wire_place(configuration, problem),
                                 max_decisions=max_decisions)
        answer = self._about(self._stub.Explain, request, problem, nodes, strategy_id, timeout,
                             request.configuration)
        given: dict[str, Any] = {}
        if any(robot.observation for robot in answer.robots):
            given = dict.fromkeys(["gatherable", "lower_bound", "weber_bound", "mirror_sum",
                                   "views_complete", "decisions_complete"])
        explanation = decode(
            Explanation, answer, not_final=answer.conclusion.limit,
            optimal_decisions=tuple(decode(_Decision, each).moves
                                    for each in answer.optimal_decisions), **given)
        # The picture needs none of these, and they may be more than a server takes.
        for name in ("optimal_decisions", "refutations"):
            answer.ClearField(name)
        whole = answer.problem if answer.HasField("problem") else request.problem
        return explanation._linked(
            self, DrawRequest(portrait={"problem": whole, "explanation": answer}))

    def simulate(self, algorithm: AlgorithmLike, start: Place, *, nodes: Optional[int] = None,
                 seed: Optional[int] = None, max_steps: int = 0, strategy_id: str = "",
                 timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> Simulation:
        """One run against the worst adversary, or with a seed against a random one.

        `nodes` is needed only for rules that start from Positions.
        """
        algorithm = completed(algorithm, graph=graph)
        request = SimulateRequest(start=wire_place(start, algorithm), max_steps=max_steps,
                                  **adversary(seed))
        answer = self._about(self._stub.Simulate, request, algorithm, nodes, strategy_id, timeout,
                             request.start)
        warn(answer.warnings)
        unknown = ["gatherable", "outlook"] if answer.HasField("problem") else []
        return decode(Simulation, answer, run=run_of(self, answer.run),
                      not_final=answer.conclusion.limit, **dict.fromkeys(unknown))


def adversary(seed: Optional[int]) -> dict[str, Any]:
    return {} if seed is None else {"adversary": "ADVERSARY_RANDOM", "seed": seed}

"""Playing the adversary, and asking for a class graph. play.proto documents each field."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Optional, Union

from ringsynth.algorithms import AlgorithmLike, Place, completed, wire_place
from ringsynth.display import Linked, Report
from ringsynth.explanations import adversary
from ringsynth.frames import frame
from ringsynth.graphs import ClassGraph, GraphClass  # noqa: F401 (older pickles look here)
from ringsynth.model import Conclusion, Move, Problem, Start, Way
from ringsynth.notices import warn
from ringsynth.runs import Act, Run, run_of
from ringsynth.session import Session
from ringsynth.topology import GraphLike
from ringsynth.v1.play_pb2 import GraphClassesRequest, PlayRequest
from ringsynth.values import Symmetry, Value, Verdict, Word
from ringsynth.verification import RuleLocation
from ringsynth.wire import constant, decode

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame


class Actors(Word):
    """Who may act in one step."""

    ONE = "one"
    SOME = "some"
    ALL = "all"


@dataclass(frozen=True, repr=False)
class SceneRobot(Value):
    node: int
    light: str
    # What it observes, facing forward, and what the algorithm tells it there.
    observation: str
    move: Move
    new_light: str
    rule: Optional[RuleLocation]
    # What the adversary may let it do next.
    options: tuple[Act, ...]
    pending: Optional[Move]
    idle: bool = False
    crashed: bool = False
    ways: tuple[Way, ...] = ()
    pending_to: Optional[int] = None
    # `observation` as its rule reads it: mirrored or not, and then turned clockwise.
    view: str = field(default="", repr=False)
    view_mirrored: bool = field(default=False, repr=False)
    view_turns: int = field(default=0, repr=False)


@dataclass(frozen=True, repr=False)
class NodePlace(Value):
    """A node of a graph that is no ring, line, grid or torus, and where figures draw it."""

    name: str
    x: float
    y: float
    neighbours: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Scene(Value):
    """One state of a run. `verdict` is on all fair runs that go on from here."""

    name: Start
    symmetry: Optional[Symmetry]
    verdict: Verdict
    moves: int
    remaining_moves: Optional[int]
    mirror_sum: Optional[int] = field(repr=False)
    robots: tuple[SceneRobot, ...] = field(repr=False)
    # The steps before it.
    number: int = field(default=0, repr=False)

    def to_frame(self) -> "DataFrame":
        """A row for each robot."""
        return frame(SceneRobot, self.robots)


@dataclass(frozen=True, repr=False)
class Play(Linked, Report):
    """A run in which you are the adversary. Each step gives a new Play, and leaves this one."""

    problem: Problem
    strategy_id: str
    run: Run
    # How the run ends, in words. Empty if it has no ending yet.
    outcome: str
    actors: Actors
    undecided_reason: str
    warnings: tuple[str, ...]
    # One before each step, and one after the last.
    scenes: tuple[Scene, ...] = field(repr=False)
    most_steps: int = field(repr=False)
    # Pairs of a node and the first scene in which it was occupied, unless the task is to gather.
    first_visits: tuple[tuple[int, int], ...] = field(repr=False)
    conclusion: Optional[Conclusion] = field(default=None, compare=False, repr=False)
    # What the strategy is proved to do, if the verdicts rest on that.
    guarantee: str = ""
    # The form of each robot's `view`, such as "gaps" or "patch".
    notation: Optional[str] = field(default=None, repr=False)
    places: tuple[NodePlace, ...] = field(default=(), repr=False)

    @property
    def scene(self) -> Scene:
        return self.scenes[-1]

    @property
    def options(self) -> tuple[Act, ...]:
        """All that may happen next."""
        return tuple(act for robot in self.scene.robots for act in robot.options)

    def step(self, *acts: Union[Act, int]) -> "Play":
        """Lets these act together. A robot's number will do, unless its way is ours to choose.

        A step that the model forbids is INVALID_ARGUMENT.
        """
        request = self._request()
        request.steps.add(actions=[
            {"robot": act.robot, "phase": constant("phase", act.phase.value), "to": act.to,
             "move": constant("move", act.move.value)} if isinstance(act, Act) else {"robot": act}
            for act in acts])
        return self._replay(request)

    def undo(self, steps: int = 1) -> "Play":
        if not 0 <= steps <= len(self.run.steps):
            raise ValueError(f"cannot undo {steps} of {len(self.run.steps)} steps")
        request = self._request()
        del request.steps[len(request.steps) - steps:]
        return self._replay(request)

    def play_on(self, steps: Optional[int] = None, *, seed: Optional[int] = None) -> "Play":
        """Lets the worst adversary go on, or with a seed a random one; by default to the end."""
        request = self._request()
        request.MergeFrom(PlayRequest(more_steps=self.most_steps if steps is None else steps,
                                      **adversary(seed)))
        return self._replay(request)

    def _facts(self) -> list[tuple[str, Any]]:
        return [*super()._facts(), ("scene", self.scene)]

    def _request(self) -> Any:
        request = PlayRequest()
        request.CopyFrom(self._origin()[1])
        return request

    def _replay(self, request: Any) -> "Play":
        session = self._origin()[0]
        return _play_of(session, request,
                        session._call(session._stub.Play, request, problem=self.problem))


class Playing(Session):
    def play(self, algorithm: AlgorithmLike, start: Optional[Place] = None, *,
             nodes: Optional[int] = None, robots: Optional[int] = None, strategy_id: str = "",
             timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> Play:
        """A run with no step yet; by default from a start that the algorithm claims to serve."""
        algorithm = completed(algorithm, robots, graph)
        request = PlayRequest(start=None if start is None else wire_place(start, algorithm))
        answer = self._about(self._stub.Play, request, algorithm, nodes, strategy_id, timeout,
                             None if start is None else request.start)
        warn(answer.warnings)
        return _play_of(self, request, answer)

    def graph(self, algorithm: AlgorithmLike, nodes: Optional[int] = None, *,
              robots: Optional[int] = None, strategy_id: str = "",
              timeout: Optional[float] = None, graph: Optional[GraphLike] = None) -> ClassGraph:
        """The classes of a problem, and where the algorithm takes each."""
        return decode(ClassGraph, self._about(
            self._stub.GraphClasses, GraphClassesRequest(), completed(algorithm, robots, graph),
            nodes, strategy_id, timeout))


def _play_of(session: Session, request: Any, answer: Any) -> Play:
    play = decode(Play, answer, run=run_of(session, answer.run),
                  first_visits=tuple(sorted(answer.first_visits.items())))
    so_far = PlayRequest(problem=request.problem, strategy_id=answer.strategy_id,
                         file=request.file if request.HasField("file") else None,
                         start={"positions": answer.run.start, "lights": answer.run.start_lights,
                                "graph": answer.run.graph},
                         steps=answer.run.steps)
    return play._linked(session, so_far)

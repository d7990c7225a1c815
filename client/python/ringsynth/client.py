"""What a controller asks, with strategy pinning."""

import math
import weakref
from typing import Any, Callable, Iterable, Optional, Sequence, TypeVar, Union, get_args

from ringsynth.connection import Connection, RingSynthError, Tls, events
from ringsynth.model import (Action, Answer, Conclusion, Move, Observation, Outlook, Problem,
                             Progress, Start, Summary, Way)
from ringsynth.topology import each_of, family_of, node_name
from ringsynth.v1.model_pb2 import Move as WireMove, View
from ringsynth.v1.strategy_pb2 import BatchNextMoveRequest, NextMoveRequest, SynthesizeRequest
from ringsynth.wire import conclusion_of, configuration, decode, optional, summary_of, wire_problem

__all__ = ["Client", "RingSynthError", "Tls"]

Self = TypeVar("Self", bound="Client")

_OUTLOOKS: dict[int, Outlook] = dict(enumerate(get_args(Outlook), 1))

# What a server takes in one call, by default.
_MOST_VIEWS = 100_000
_MOST_BYTES = 4 << 20


class Client:
    """Thread-safe.

    The first strategy that answers for a problem is pinned: later calls that name no
    `strategy_id` get that one or FAILED_PRECONDITION. `timeout` is the deadline of a move
    query in seconds, retries included. `retry_for` is how long to keep trying a server that
    is unreachable or went away, before UNAVAILABLE. For either, None means no limit.
    """

    def __init__(self, address: str = "127.0.0.1:50051", *, token: Optional[str] = None,
                 tls: Optional[Tls] = None, timeout: Optional[float] = 10,
                 retry_for: Optional[float] = 10) -> None:
        self._connection = Connection(address, token, tls, retry_for)
        self._stub = self._connection.stub
        self._timeout = timeout
        self._pins: dict[bytes, str] = {}

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def next_move(self, problem: Problem, view: Sequence[int] = (), *,
                  occupancy: Sequence[int] = (), strategy_id: str = "") -> Answer:
        """The move for a view, given as gaps or as robots per node from the asker's own."""
        request = NextMoveRequest(view=View(gaps=view, occupancy=occupancy))
        response = self._ask(self._stub.NextMove, request, problem, strategy_id, self._timeout)
        return _answer(response, response.strategy_id, conclusion_of(response))

    def next_moves(self, problem: Problem, views: Iterable[Sequence[int]], *,
                   strategy_id: str = "") -> list[Answer]:
        """The moves for any number of views.

        A batch that is too large for one call takes several, each with its own deadline.
        """
        answers = self._batch(problem, [View(gaps=view) for view in views], 0, strategy_id)
        return [_answer(*answer) for answer in answers]

    def decide(self, problem: Problem, observation: Union[Observation, str], *,
               strategy_id: str = "") -> Action:
        """The move and the light in any model. A text is as in a table by view: ". [a] b"."""
        request = NextMoveRequest(view=_observed(observation, problem))
        response = self._ask(self._stub.NextMove, request, problem, strategy_id, self._timeout)
        return action_of(response, response.strategy_id, conclusion_of(response))

    def decide_all(self, problem: Problem, observations: Iterable[Union[Observation, str]], *,
                   strategy_id: str = "") -> list[Action]:
        """The same for any number of observations, as `next_moves` does it."""
        views = [_observed(seen, problem) for seen in observations]
        return [action_of(*answer) for answer in self._batch(problem, views, 0, strategy_id)]

    def synthesize(self, problem: Problem, *, strategy_id: str = "",
                   timeout: Optional[float] = math.inf,
                   progress: Optional[Callable[[Progress], None]] = None,
                   report_on: Iterable[Union[Sequence[int], Start]] = ()) -> Summary:
        """Solves the problem, or finds it in the server's cache.

        `Summary.reported` has a row for each start in `report_on`. Those do not enter the verdict.
        """

        def read_to_summary(request: Any, **options: Any) -> Any:
            with events(self._stub.Synthesize, request, options) as stream:
                for event in stream:
                    if event.HasField("summary"):
                        return event.summary
                    if progress is not None and event.HasField("progress"):
                        now = event.progress
                        progress(Progress(now.phase, now.done, now.total))
            raise RingSynthError("DATA_LOSS", "the server sent no summary")

        request = SynthesizeRequest(starts=[configuration(start, problem.graph)
                                            for start in report_on])
        answer = self._ask(read_to_summary, request, problem, strategy_id, self._patience(timeout))
        # Weakly, or a kept summary would keep a private server running.
        return summary_of(answer)._linked(weakref.ref(self), problem)

    def _patience(self, timeout: Optional[float]) -> Optional[float]:
        """The deadline of a long call, given its argument."""
        return timeout

    def _batch(self, problem: Problem, views: list[Any], first: int,
               strategy_id: str) -> list[tuple[Any, str, Optional[Conclusion]]]:
        request = BatchNextMoveRequest(views=views, first_index=first)
        if len(views) < 2 or (len(views) <= _MOST_VIEWS and request.ByteSize() <= _MOST_BYTES):
            try:
                response = self._ask(self._stub.BatchNextMove, request, problem, strategy_id,
                                     self._timeout)
                conclusion = conclusion_of(response)
                return [(answer, response.strategy_id, conclusion) for answer in response.answers]
            except RingSynthError as error:
                # The server gives a reason for each limit of its own. Without one it is gRPC's
                # refusal, from a server with a lower --max-message-size.
                if len(views) < 2 or error.code != "RESOURCE_EXHAUSTED" or error.reason:
                    raise
        half = len(views) // 2
        answers = self._batch(problem, views[:half], first, strategy_id)
        return answers + self._batch(problem, views[half:], first + half, answers[0][1])

    def _ask(self, method: Any, request: Any, problem: Problem, strategy_id: str,
             timeout: Optional[float]) -> Any:
        request.problem.CopyFrom(wire_problem(problem))
        pin_key = _pin_key(request.problem)
        request.strategy_id = strategy_id or self._pins.get(pin_key, "")
        response = self._connection.call(method, request, timeout, problem.key)
        if not response.strategy_id:  # None was found, and higher limits may yet find one.
            return response
        if strategy_id.startswith("file-"):  # A user's file is not the problem's strategy.
            return response
        pin = self._pins.setdefault(pin_key, response.strategy_id)
        if response.strategy_id not in (pin, strategy_id):
            raise RingSynthError("FAILED_PRECONDITION",
                                 f"the strategy changed from {pin} to {response.strategy_id}")
        return response

    def _pinned(self, problem: Problem) -> str:
        return self._pins.get(_pin_key(wire_problem(problem)), "")

    def _unpin(self, problem: Problem) -> None:
        self._pins.pop(_pin_key(wire_problem(problem)), None)


def _pin_key(problem: Any) -> bytes:
    return bytes(problem.SerializeToString(deterministic=True))


def _observed(seen: Union[Observation, str], problem: Problem) -> Any:
    if isinstance(seen, str):
        return View(observation={"text": seen})
    if seen.node is not None or (not problem.visibility and any(
            family_of(graph)[0] != "ring" for graph in each_of(problem.graph))):
        return View(observation={"text": _by_nodes(seen, problem)})
    view = View(observation={"light": seen.light})
    for offset, robots in seen.nodes.items():
        place = ({"south": offset[0], "offset": offset[1]} if isinstance(offset, tuple)
                 else {"offset": offset})
        if robots in ("x", "#"):
            view.observation.sightings.add(**place, wall=True)
        elif isinstance(robots, str):
            for light in robots:
                view.observation.sightings.add(**place, light=light, robots=1)
        else:
            view.observation.sightings.add(**place, robots=robots)
    return view


def _by_nodes(seen: Observation, problem: Problem) -> str:
    if seen.node is None or problem.visibility or not problem.graph:
        raise ValueError("give the robot's own `node` if, and only if, it sees a whole graph that "
                         "is no ring")
    own = f"{node_name(problem.graph, seen.node)}:{seen.light}"
    words = [f"{node_name(problem.graph, node)}:{light}" for node, robots in seen.nodes.items()
             for light in (robots if isinstance(robots, str) else "a" * robots)]
    if own not in words:
        raise ValueError("a robot counts itself, so its own node must show its own light")
    words.remove(own)
    return " ".join([f"[{own}]", *words])


def _move(message: Any) -> Move:
    return Move[WireMove.Name(message.move).removeprefix("MOVE_")]


def action_of(message: Any, strategy_id: str, conclusion: Optional[Conclusion]) -> Action:
    reached = bool(message.reached) if message.HasField("reached") else None
    return Action(_move(message), message.light or "a", reached, strategy_id, conclusion,
                  tuple(decode(Way, way) for way in message.ways))


def _answer(message: Any, strategy_id: str, conclusion: Optional[Conclusion]) -> Answer:
    outlook = _OUTLOOKS.get(message.outlook)
    return Answer(_move(message), message.gatherable, optional(message, "cost"), strategy_id,
                  outlook, conclusion)

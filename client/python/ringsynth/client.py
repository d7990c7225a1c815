"""Calls with deadlines, retries and strategy pinning."""

import math
import os
import random
import re
import ssl
import time
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Iterable, Optional, Sequence, Union, get_args

import grpc

from ringsynth.model import (Action, Answer, Move, Observation, Outlook, Problem, Progress, Start,
                             Summary)
from ringsynth.v1.model_pb2 import Move as WireMove, Problem as WireProblem, StartSet, View
from ringsynth.v1.ringsynth_pb2_grpc import RingSynthStub
from ringsynth.v1.strategy_pb2 import BatchNextMoveRequest, NextMoveRequest, SynthesizeRequest

# A proxy whose backend dies resets the stream, which gRPC reports under any of these.
_CONNECTION_LOST = {"UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN"}

_OUTLOOKS: dict[int, Outlook] = dict(enumerate(get_args(Outlook), 1))

_HEALTH = "/grpc.health.v1.Health/Check"

# What a server takes in one call, by default.
_MOST_VIEWS = 100_000
_MOST_BYTES = 4 << 20

_CHANNEL_OPTIONS = [
    # An http_proxy variable would capture even loopback.
    ("grpc.enable_http_proxy", 0),
    # By default gRPC waits up to two minutes before it tries again.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.use_local_subchannel_pool", 1),
    ("grpc.max_receive_message_length", 256 << 20),
]


class RingSynthError(Exception):
    """A call failed. `code` is the name of its gRPC status, such as INVALID_ARGUMENT."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


@dataclass(frozen=True, repr=False)
class Tls:
    """PEM texts. Without `ca`, the system's authorities are trusted."""

    ca: Optional[bytes] = None
    certificate: Optional[bytes] = None
    key: Optional[bytes] = None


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
        if token is not None and not (token.isascii() and token.isprintable()):
            raise ValueError("the token must be printable ASCII")
        if tls is None:
            self._channel = grpc.insecure_channel(address, _CHANNEL_OPTIONS)
        else:
            credentials = grpc.ssl_channel_credentials(tls.ca or _system_authorities(), tls.key,
                                                       tls.certificate)
            self._channel = grpc.secure_channel(address, credentials, _CHANNEL_OPTIONS)
        self._stub = RingSynthStub(self._channel)
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._timeout = timeout
        self._retry_for = math.inf if retry_for is None else retry_for
        self._pins: dict[bytes, str] = {}

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._channel.close()

    def next_move(self, problem: Problem, view: Sequence[int] = (), *,
                  occupancy: Sequence[int] = (), strategy_id: str = "") -> Answer:
        """The move for a view, given as gaps or as robots per node from the asker's own."""
        request = NextMoveRequest(view=View(gaps=view, occupancy=occupancy))
        response = self._ask(self._stub.NextMove, request, problem, strategy_id, self._timeout)
        return _answer(response, response.strategy_id)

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
        request = NextMoveRequest(view=_observed(observation))
        response = self._ask(self._stub.NextMove, request, problem, strategy_id, self._timeout)
        return _action(response, response.strategy_id)

    def decide_all(self, problem: Problem, observations: Iterable[Union[Observation, str]], *,
                   strategy_id: str = "") -> list[Action]:
        """The same for any number of observations, as `next_moves` does it."""
        answers = self._batch(problem, [_observed(seen) for seen in observations], 0, strategy_id)
        return [_action(*answer) for answer in answers]

    def synthesize(self, problem: Problem, *, strategy_id: str = "",
                   timeout: Optional[float] = math.inf,
                   progress: Optional[Callable[[Progress], None]] = None) -> Summary:
        """Solves the problem, or finds it in the server's cache."""

        def read_to_summary(request: Any, **options: Any) -> Any:
            stream = self._stub.Synthesize(request, **options)
            try:
                for event in stream:
                    if event.HasField("summary"):
                        return event.summary
                    if progress is not None and event.HasField("progress"):
                        now = event.progress
                        progress(Progress(now.phase, now.done, now.total))
            finally:
                stream.cancel()
            raise RingSynthError("DATA_LOSS", "the server sent no summary")

        summary = self._ask(read_to_summary, SynthesizeRequest(), problem, strategy_id, timeout)
        coverage = summary.coverage
        return Summary(summary.classes, summary.winning_classes, _optional(summary, "worst_cost"),
                       tuple(summary.worst_start), summary.strategy_id, summary.cached,
                       tuple(tuple(start.gaps) for start in coverage.blame),
                       coverage.undecided_reason, summary.table_free, coverage.impossible,
                       coverage.starts, coverage.served_starts, _starts(coverage.served),
                       _starts(coverage.blame))

    def _batch(self, problem: Problem, views: list[Any], first: int,
               strategy_id: str) -> list[tuple[Any, str]]:
        request = BatchNextMoveRequest(views=views)
        if len(views) < 2 or (len(views) <= _MOST_VIEWS and request.ByteSize() <= _MOST_BYTES):
            try:
                response = self._ask(self._stub.BatchNextMove, request, problem, strategy_id,
                                     self._timeout)
                return [(answer, response.strategy_id) for answer in response.answers]
            except RingSynthError as error:
                # These are gRPC's words, from a server with a lower --max-message-size.
                if len(views) < 2 or "message larger than max" not in error.message:
                    raise _renumbered(error, first) from None
        half = len(views) // 2
        answers = self._batch(problem, views[:half], first, strategy_id)
        return answers + self._batch(problem, views[half:], first + half, answers[0][1])

    def _ask(self, method: Any, request: Any, problem: Problem, strategy_id: str,
             timeout: Optional[float]) -> Any:
        request.problem.CopyFrom(_wire_problem(problem))
        pin_key = request.problem.SerializeToString(deterministic=True)
        request.strategy_id = strategy_id or self._pins.get(pin_key, "")
        metadata = self._metadata + [("ringsynth-problem", problem.key)]
        response = self._retry(partial(method, request, metadata=metadata), timeout)
        if not response.strategy_id:  # None was found, and higher limits may yet find one.
            return response
        pin = self._pins.setdefault(pin_key, response.strategy_id)
        if response.strategy_id not in (pin, strategy_id):
            raise RingSynthError("FAILED_PRECONDITION",
                                 f"the strategy changed from {pin} to {response.strategy_id}")
        return response

    def _retry(self, attempt: Callable[..., Any], timeout: Optional[float]) -> Any:
        deadline = give_up = time.monotonic() + (math.inf if timeout is None else timeout)
        pause = 0.02
        while True:
            try:
                return attempt(timeout=_seconds_until(deadline))
            except grpc.RpcError as error:
                give_up = min(give_up, time.monotonic() + self._retry_for)
                code = error.code().name
                if code not in _CONNECTION_LOST or not self._reconnects(pause, give_up):
                    # We cancelled nothing: a stopping server or a proxy did.
                    if code == "CANCELLED":
                        raise RingSynthError("UNAVAILABLE", "the server dropped the call") from None
                    raise RingSynthError(code, error.details() or "") from None
            pause = min(2 * pause, 0.5)

    def _reconnects(self, pause: float, give_up: float) -> bool:
        if time.monotonic() + pause >= give_up:
            return False
        # With jitter, so that a fleet does not come back all at once.
        time.sleep(pause * random.uniform(0.5, 1))
        # Unless someone waits on it, gRPC may take five seconds to reconnect.
        try:
            self._channel.unary_unary(_HEALTH)(b"", _seconds_until(give_up), wait_for_ready=True)
        except grpc.RpcError as error:
            return bool(error.code().name != "DEADLINE_EXCEEDED")
        return True


def _system_authorities() -> Optional[bytes]:
    """grpcio would trust its own bundle, which lacks whatever an administrator added."""
    if os.environ.get("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH"):
        return None
    authorities = ssl.create_default_context().get_ca_certs(binary_form=True)
    return "".join(map(ssl.DER_cert_to_PEM_cert, authorities)).encode() or None


def _renumbered(error: RingSynthError, first: int) -> RingSynthError:
    """Numbers the view that an error names as the caller's whole batch does."""
    return RingSynthError(error.code, re.sub(
        r"^views\[(\d+)", lambda view: f"views[{first + int(view[1])}", error.message))


def _seconds_until(deadline: float) -> Optional[float]:
    return None if math.isinf(deadline) else deadline - time.monotonic()


def _constant(prefix: str, word: str) -> str:
    return f"{prefix}_{word}".upper().replace("-", "_")


def _wire_problem(problem: Problem) -> Any:
    """It sets no field that has its default, since an older server may not know the field."""
    message = WireProblem(robots=problem.robots, nodes=problem.nodes,
                          scheduler=_constant("scheduler", problem.scheduler),
                          objective=_constant("objective", problem.objective),
                          starts=_start_set(problem) if problem.starts else None)
    for name in ("method", "task", "multiplicity", "visibility", "chirality", "colours", "crashes",
                 "any_start", "last_nodes"):
        if (value := getattr(problem, name)) != getattr(Problem, name):
            wire = _constant(name, value) if isinstance(value, str) else value
            message.MergeFrom(WireProblem(**{name: wire}))
    return message


def _start_set(problem: Problem) -> Any:
    if isinstance(problem.starts, str):
        return StartSet(kind=_constant("kind", problem.starts))
    return StartSet(list=[{"gaps": start.gaps, "lights": start.lights} if isinstance(start, Start)
                          else {"gaps": start} for start in problem.starts])


def _starts(names: Iterable[Any]) -> tuple[Start, ...]:
    return tuple(Start(tuple(name.gaps), name.lights) for name in names)


def _observed(seen: Union[Observation, str]) -> Any:
    if isinstance(seen, str):
        return View(observation={"text": seen})
    view = View(observation={"light": seen.light})
    for offset, robots in seen.nodes.items():
        if isinstance(robots, str):
            for light in robots:
                view.observation.sightings.add(offset=offset, light=light, robots=1)
        else:
            view.observation.sightings.add(offset=offset, robots=robots)
    return view


def _move(message: Any) -> Move:
    return Move[WireMove.Name(message.move).removeprefix("MOVE_")]


def _action(message: Any, strategy_id: str) -> Action:
    reached = bool(message.reached) if message.HasField("reached") else None
    return Action(_move(message), message.light or "a", reached, strategy_id)


def _optional(message: Any, field: str) -> Optional[int]:
    return int(getattr(message, field)) if message.HasField(field) else None


def _answer(message: Any, strategy_id: str) -> Answer:
    outlook = _OUTLOOKS.get(message.outlook)
    return Answer(_move(message), message.gatherable, _optional(message, "cost"), strategy_id,
                  outlook)

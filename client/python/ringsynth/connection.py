"""A channel to one address, with deadlines and retries."""

import math
import os
import random
import re
import signal
import ssl
import threading
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Optional

import grpc

from ringsynth.model import Advice
from ringsynth.v1.conclusion_pb2 import ErrorDetail
from ringsynth.v1.ringsynth_pb2_grpc import RingSynthStub

# A proxy whose backend dies resets the stream, which gRPC reports under any of these.
_CONNECTION_LOST = {"UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN"}

_HEALTH = "/grpc.health.v1.Health/Check"
# Its answer, as on the wire, so that we need no package for its messages.
_SERVING = b"\x08\x01"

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
EARLIER_SERVER = "the server is of an earlier release than this package; upgrade it"


class RingSynthError(Exception):
    """A call failed. `code` is the name of its gRPC status, such as INVALID_ARGUMENT.

    `reason` is a word such as "limit" or "no-start", where conclusion.proto has one for it.
    `advice` has the command lines that the message suggests.
    """

    def __init__(self, code: str, message: str, reason: Optional[str] = None,
                 advice: tuple[Advice, ...] = ()) -> None:
        super().__init__(code, message, *filter(None, [reason]))
        self.reason = reason
        self.advice = advice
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


class Connection:
    """Thread-safe."""

    def __init__(self, address: str, token: Optional[str], tls: Optional[Tls],
                 retry_for: Optional[float]) -> None:
        if token is not None and not (token.isascii() and token.isprintable()):
            raise ValueError("the token must be printable ASCII")
        if address.startswith("unix:") and os.path.exists(address.removeprefix("unix:")):
            # gRPC decodes a URI, but a path that exists is meant as it stands.
            address = re.sub("[%?#]", lambda sign: f"%{ord(sign[0]):02X}", address)
        if tls is None:
            self._channel = grpc.insecure_channel(address, _CHANNEL_OPTIONS)
        else:
            credentials = grpc.ssl_channel_credentials(tls.ca or _system_authorities(), tls.key,
                                                       tls.certificate)
            self._channel = grpc.secure_channel(address, credentials, _CHANNEL_OPTIONS)
        self.stub = RingSynthStub(self._channel)
        self.closed = False
        self._owner = os.getpid()
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._retry_for = math.inf if retry_for is None else retry_for

    def close(self) -> None:
        self.closed = True
        if os.getpid() == self._owner:
            self._channel.close()

    def _check_owner(self) -> None:
        """In a fork, gRPC may wait for ever on threads that did not come along."""
        if os.getpid() != self._owner:
            raise RingSynthError("FAILED_PRECONDITION", (
                "a client does not work in a forked process; start the workers by "
                'multiprocessing.get_context("spawn"), and make a client in each'))

    def call(self, method: Callable[..., Any], request: Any, timeout: Optional[float],
             problem_key: str = "") -> Any:
        """Calls a method of the stub, or a function like one, again after a lost connection."""
        self._check_owner()
        metadata = self._metadata + ([("ringsynth-problem", problem_key)] if problem_key else [])
        deadline = give_up = time.monotonic() + (math.inf if timeout is None else timeout)
        pause = 0.02
        while True:
            try:
                return method(request, metadata=metadata, timeout=_seconds_until(deadline))
            except grpc.RpcError as error:
                give_up = min(give_up, time.monotonic() + self._retry_for)
                code = error.code().name
                if code not in _CONNECTION_LOST or not self._reconnects(pause, give_up):
                    # We cancelled nothing: a stopping server or a proxy did.
                    if code == "CANCELLED":
                        raise RingSynthError("UNAVAILABLE", "the server dropped the call") from None
                    if code == "UNIMPLEMENTED" and not error.details():
                        raise RingSynthError(code, EARLIER_SERVER) from None
                    raise RingSynthError(code, error.details() or "", *_detail(error)) from None
            pause = min(2 * pause, 0.5)

    def serving(self, timeout: Optional[float]) -> bool:
        self._check_owner()
        try:
            return bool(self._channel.unary_unary(_HEALTH)(b"", timeout) == _SERVING)
        except grpc.RpcError:
            return False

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


def word(field: Any, number: int) -> str:
    """SYMMETRY_NODE_EDGE is "node-edge". A value that this package lacks is its number."""
    values = field.enum_type.values_by_number
    if number not in values:
        return str(number)
    name: str = values[number].name.removeprefix(values[0].name.removesuffix("UNSPECIFIED"))
    return name.lower().replace("_", "-")


def _detail(error: Any) -> tuple[Optional[str], tuple[Advice, ...]]:
    detail = ErrorDetail.FromString(
        dict(error.trailing_metadata() or ()).get("ringsynth-detail-bin", b""))
    field = detail.DESCRIPTOR.fields_by_name["reason"]
    return (word(field, detail.reason) if detail.reason else None,
            tuple(Advice(each.command, tuple(each.options), each.alone) for each in detail.advice))


@contextmanager
def events(method: Callable[..., Any], request: Any, options: dict[str, Any]) -> Iterator[Any]:
    """Whatever ends the reading, such as an interrupt, ends the server's work too."""
    with ExitStack() as cleanup:
        with _interrupts_put_off(lambda: None):
            stream = method(request, **options)
            cleanup.callback(stream.cancel)
        yield _messages(stream)


def _messages(stream: Any) -> Iterator[Any]:
    while True:
        with _interrupts_put_off(lambda: threading.Thread(target=stream.cancel).start()):
            message = next(stream, None)
        if message is None:
            return
        yield message


@contextmanager
def _interrupts_put_off(hurry: Callable[[], None]) -> Iterator[None]:
    """Raised inside gRPC, a KeyboardInterrupt can leave a call running and a lock held."""
    if (threading.current_thread() is not threading.main_thread()
            or signal.getsignal(signal.SIGINT) is not signal.default_int_handler):
        yield
        return
    interrupted = False

    def note(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        hurry()

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if interrupted:
            raise KeyboardInterrupt from None


def _system_authorities() -> Optional[bytes]:
    """grpcio would trust its own bundle, which lacks whatever an administrator added."""
    if os.environ.get("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH"):
        return None
    authorities = ssl.create_default_context().get_ca_certs(binary_form=True)
    return "".join(map(ssl.DER_cert_to_PEM_cert, authorities)).encode() or None


def _seconds_until(deadline: float) -> Optional[float]:
    return None if math.isinf(deadline) else deadline - time.monotonic()

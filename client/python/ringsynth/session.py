"""A Client that finds its server as the CLI does, and what its further calls share."""

import math
import os
from typing import Any, Optional, Union

from ringsynth import environment
from ringsynth.algorithms import AlgorithmLike, pose_file, ring_of
from ringsynth.client import Client
from ringsynth.connection import EARLIER_SERVER, RingSynthError, Tls
from ringsynth.model import Conclusion, Problem
from ringsynth.notices import RingSynthWarning, warn  # noqa: F401 (it is imported from here too)
from ringsynth.private_server import PrivateServer
from ringsynth.wire import conclusion_of

# A person would rather hear soon that the server is down.
_RETRY_SECONDS = 1


class Session(Client):
    def __init__(self, address: Optional[str] = None, *, token: Optional[str] = None,
                 tls: Optional[Tls] = None, timeout: Optional[float] = None,
                 retry_for: Optional[float] = _RETRY_SECONDS,
                 daemon: Union[str, "os.PathLike[str]", None] = None) -> None:
        """What is not given comes from the CLI's variables, such as RINGSYNTH_SERVER.

        If that names no server either, it starts a private one: the program `daemon`, or
        ringsynthd on the PATH. `timeout` is the deadline in seconds of each call that gives none.
        A lost connection is tried again for `retry_for` seconds.
        """
        if address == "":
            raise ValueError("the address is empty")
        if address and daemon:
            raise ValueError("give an address or a daemon, not both")
        timeout = environment.timeout() if timeout is None else timeout
        address = address or (None if daemon else environment.server())
        self._server: Optional[PrivateServer] = None
        if address is None:
            self._server = PrivateServer(daemon)
            target = address = self._server.address
            token = tls = None
        else:
            token = token or environment.token()
            target, tls = environment.target(address, tls or environment.tls())
        # For a private server, it is valid in this process only.
        self.address = address
        super().__init__(target, token=token, tls=tls, timeout=timeout, retry_for=retry_for)

    def __repr__(self) -> str:
        where = "a private server" if self._server else self.address
        return f"<{type(self).__name__} on {where}{', closed' if self._connection.closed else ''}>"

    def close(self) -> None:
        """Ends a private server too. Results keep their data, but can no longer be drawn."""
        super().close()
        if self._server:
            self._server.stop()

    def _patience(self, timeout: Optional[float]) -> Optional[float]:
        return self._timeout if timeout is None or timeout == math.inf else timeout

    def _call(self, method: Any, request: Any, timeout: Optional[float] = None,
              problem: object = None) -> Any:
        key = problem.key if isinstance(problem, Problem) else ""
        try:
            return self._connection.call(method, request, self._patience(timeout), key)
        except RingSynthError as error:
            # Without a reason it is gRPC's own refusal, which does not say what was too large.
            file = getattr(request, "file", None)
            if error.code != "RESOURCE_EXHAUSTED" or error.reason or not (file and file.content):
                raise
            raise RingSynthError(error.code, (
                f"{file.name} takes {len(file.content):,} bytes, and only verify and promela can "
                f"send more than the server's --max-message-size ({error.message})")) from None

    def _about(self, method: Any, request: Any, algorithm: AlgorithmLike, nodes: Optional[int],
               strategy_id: str, timeout: Optional[float], start: Any = None) -> Any:
        """Asks about a problem's strategy, or about a file. `start` may imply the ring."""
        if isinstance(algorithm, Problem):
            answer = self._ask(method, request, ring_of(algorithm, nodes), strategy_id,
                               self._patience(timeout))
        else:
            pose_file(request, algorithm, nodes, strategy_id, start)
            answer = self._call(method, request, timeout)
        warn_of(concluded(answer), judged=method is not self._stub.NextMove)
        return answer


def concluded(answer: Any) -> Conclusion:
    """An earlier release draws no conclusion, and ignores fields such as a file."""
    conclusion = conclusion_of(answer)
    if conclusion is None:
        raise RingSynthError("UNIMPLEMENTED", EARLIER_SERVER)
    return conclusion


def warn_of(conclusion: Conclusion, judged: bool = False) -> None:
    """`judged` says that the result is itself a verdict, and so needs no warning of a bad one."""
    warn_not_final(conclusion.limit)
    if not judged and conclusion.reason in ("counterexample", "not-verified"):
        warn([conclusion.text])


def warn_not_final(reason: str) -> str:
    if reason:
        warn([f"the answer is not final: {reason}"])
    return reason

"""A ringsynthd of our own, which ends with this process."""

import logging
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from contextlib import ExitStack
from typing import Optional, Union

from ringsynth.connection import RingSynthError
from ringsynth.environment import CLIENT_VARIABLES

_LOG = logging.getLogger("ringsynth")

# Runs in the child, since preexec_fn is not safe among threads. 1 is PR_SET_PDEATHSIG.
_BECOME_DAEMON = """
import ctypes, os, signal, sys
if ctypes.CDLL(None).prctl(1, int(signal.SIGKILL)) or os.getppid() != int(sys.argv[1]):
    sys.exit(3)
signal.pthread_sigmask(signal.SIG_SETMASK, [])
signal.signal(signal.SIGCHLD, signal.SIG_DFL)
try:
    os.execv(sys.argv[2], sys.argv[2:])
except OSError as error:
    sys.exit(f"cannot run {sys.argv[2]}: {error.strerror}")
"""

# Limits come from the environment. A shared server's settings must not.
_UNSET = ("health-listen", "http-listen", "http-host", "metrics-listen", "preload", "tokens",
          "tls-cert", "tls-key", "tls-client-ca")
_SECONDS_TO_STOP = 10


class PrivateServer:
    """It stops on `stop()`, when this object is dropped, and when this process ends in any way."""

    def __init__(self, daemon: Union[str, "os.PathLike[str]", None] = None) -> None:
        program = shutil.which(os.fspath(daemon or "ringsynthd"))
        if program is None:
            raise RingSynthError("UNAVAILABLE", (
                f"there is no program {os.fspath(daemon)!r}" if daemon else
                "ringsynthd is not on the PATH, and this package does not include it; install it, "
                "give its path as Lab(daemon=...), or name a server"))
        with ExitStack() as stack:
            folder = stack.enter_context(_socket_folder())
            # Named by descriptor, since the path may be too long for a socket, or hold a % or a ?
            # that gRPC would read as part of a URI.
            place = os.open(folder, os.O_PATH)
            stack.callback(os.close, place)
            child = _Child(program, place)
            self.stop = weakref.finalize(self, child.stop)
            try:
                # Holding the socket by descriptor lets the folder go now, so that not even
                # SIGKILL leaves it behind.
                self.address = f"unix:/proc/self/fd/{child.await_socket(place)}"
            except BaseException:
                self.stop()
                raise


class _Child:
    def __init__(self, program: str, place: int) -> None:
        self._owner = os.getpid()
        self._socket: Optional[int] = None
        self._settled = threading.Event()
        started: "queue.Queue[Union[subprocess.Popen[str], OSError]]" = queue.Queue()
        self._keeper = threading.Thread(target=self._keep, args=(program, place, started),
                                        name="ringsynthd", daemon=True)
        self._keeper.start()
        process = started.get()
        if isinstance(process, OSError):
            raise RingSynthError("UNAVAILABLE", f"cannot start ringsynthd: {process}")
        self.process = process

    def await_socket(self, place: int) -> int:
        assert self.process.stdout and self.process.stderr
        if not self.process.stdout.readline():
            said = self.process.stderr.read().strip()
            code = "INVALID_ARGUMENT" if self.process.wait() == 2 else "UNAVAILABLE"
            raise RingSynthError(code, f"the private server did not start: {said}")
        self._settled.set()
        self._socket = os.open("api", os.O_PATH, dir_fd=place)
        return self._socket

    def stop(self) -> None:
        if os.getpid() != self._owner:  # A fork must leave its parent's server alone.
            return
        self._settled.set()
        self.process.terminate()
        if threading.current_thread() is not self._keeper:  # The collector runs on any thread.
            self._keeper.join(_SECONDS_TO_STOP)
            self.process.kill()
        if self._socket is not None:
            os.close(self._socket)

    def _keep(self, program: str, place: int,
              started: "queue.Queue[Union[subprocess.Popen[str], OSError]]") -> None:
        """Linux kills the server when the thread that started it ends, so this one stays."""
        try:
            # In a session of its own, or interrupting a notebook's cell would end it too.
            process = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _BECOME_DAEMON, str(self._owner), program,
                 *_flags(place)],
                env={name: text for name, text in os.environ.items()
                     if name not in CLIENT_VARIABLES},
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                errors="replace", pass_fds=[place], start_new_session=True)
        except OSError as error:
            started.put(error)
            return
        started.put(process)
        with process:
            self._settled.wait()
            for line in process.stderr or ():
                _LOG.warning("%s", line.rstrip())


def _flags(place: int) -> list[str]:
    return [f"--listen=unix:/proc/self/fd/{place}/api", f"--cache-dir={_cache_folder()}",
            "--ready-fd=1", "--log-level=" + (os.environ.get("RINGSYNTH_LOG_LEVEL") or "warning"),
            "--drain-delay=0", "--shutdown-grace=0", *(f"--{name}=" for name in _UNSET)]


def _cache_folder() -> str:
    """The CLI's. Empty if there is nowhere to cache."""
    if own := os.environ.get("RINGSYNTH_CACHE_DIR"):
        return own
    if (xdg := os.environ.get("XDG_CACHE_HOME", "")).startswith("/"):
        return xdg + "/ringsynth"
    return home + "/.cache/ringsynth" if (home := os.environ.get("HOME")) else ""


def _socket_folder() -> "tempfile.TemporaryDirectory[str]":
    runtime = os.environ.get("XDG_RUNTIME_DIR", "")
    usable = runtime.startswith("/") and os.access(runtime, os.W_OK)
    return tempfile.TemporaryDirectory(prefix="ringsynth-", dir=runtime if usable else None)

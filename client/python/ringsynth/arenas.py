"""The server's cache, and its health. arenas.proto documents each field."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Optional

from ringsynth.frames import problem_frame
from ringsynth.model import Problem
from ringsynth.session import Session
from ringsynth.v1.arenas_pb2 import EvictArenaRequest, ListArenasRequest
from ringsynth.values import Value, Word
from ringsynth.wire import decode, wire_problem

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame


class ArenaState(Word):
    QUEUED = "queued"
    SOLVING = "solving"
    READY = "ready"
    STORED = "stored"


@dataclass(frozen=True, repr=False)
class Arena(Value):
    problem: Problem
    state: ArenaState
    strategy_id: str
    classes: int
    bytes: int
    waiters: int = 0
    pinned: bool = False
    partial: bool = False


@dataclass(frozen=True, repr=False)
class UploadedAlgorithm(Value):
    strategy_id: str
    bytes: int


@dataclass(frozen=True, repr=False)
class Arenas(Value):
    arenas: tuple[Arena, ...]
    memory_used_bytes: int
    memory_budget_bytes: int
    algorithms: tuple[UploadedAlgorithm, ...] = ()

    def to_frame(self) -> "DataFrame":
        """A row for each arena."""
        return problem_frame(Arena, self.arenas)


class Operating(Session):
    def arenas(self) -> Arenas:
        """What is cached, in memory or on disk, and what is being solved."""
        return decode(Arenas, self._call(self._stub.ListArenas, ListArenasRequest()))

    def evict(self, problem: Problem) -> bool:
        """Drops an arena and our pin on it, or stops its solve. False if there was none."""
        request = EvictArenaRequest(problem=wire_problem(problem))
        evicted = bool(self._call(self._stub.EvictArena, request, problem=problem).evicted)
        self._unpin(problem)
        return evicted

    def remove(self, strategy_id: str) -> bool:
        """Removes an uploaded file. False if there was none."""
        request = EvictArenaRequest(strategy_id=strategy_id)
        return bool(self._call(self._stub.EvictArena, request).evicted)

    def health(self, timeout: Optional[float] = 5) -> bool:
        """Whether the server is reached, and says that it is serving. It is asked once."""
        return self._connection.serving(timeout)

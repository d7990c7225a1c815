"""64 clients that solve, cancel, evict and blunder at once, for a bounded time."""

import collections
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from fleet import positions_of, view_of
from harness import CHANNEL_OPTIONS, problem
from ringsynth.v1.arenas_pb2 import EvictArenaRequest
from ringsynth.v1.model_pb2 import View
from ringsynth.v1.ringsynth_pb2_grpc import RingSynthStub
from ringsynth.v1.strategy_pb2 import (BatchNextMoveRequest, ExportStrategyRequest,
                                       NextMoveRequest, SynthesizeRequest)

SECONDS = float(os.environ.get("RINGSYNTH_TEST_SOAK_SECONDS", 5))
BUDGET = 64 << 20
OVERHEAD = 96 << 20  # As docs/reference/limits.md states it.
PROBLEMS = [problem(robots, nodes, *game) for robots, nodes in [(3, 30), (4, 31), (6, 13), (8, 9)]
            for game in [("fsync",), ("ssync",), ("fsync", "rounds")]]
HEAVY = [problem(4, 701), problem(2, 200_001), problem(8, 41), problem(6, 100)]
TOO_BIG = problem(2, 2_000_001)  # For BUDGET.


class User:
    def __init__(self, address, truth, seed):
        self.stub = RingSynthStub(grpc.insecure_channel(address, CHANNEL_OPTIONS))
        self.truth = truth
        self.random = random.Random(seed)

    def look(self, index):
        """A view, and its right answer. Symmetric classes are the ones that need an arena."""
        rows = self.random.sample(self.truth[index], 10)
        row = max(rows, key=lambda each: each.symmetry)
        robot = self.random.randrange(len(row.gaps))
        view = view_of(positions_of(row.gaps), robot, 1, PROBLEMS[index].nodes)
        return View(gaps=view), (row.moves[robot], row.gatherable, row.cost)

    def move(self, index):
        views, expected = zip(*(self.look(index) for _ in range(4)))
        requests = [NextMoveRequest(problem=PROBLEMS[index], view=view) for view in views]
        answers = self.random.choice([
            lambda: map(self.stub.NextMove, requests),
            lambda: self.stub.StreamNextMove(iter(requests)),
            lambda: self.stub.BatchNextMove(BatchNextMoveRequest(
                problem=PROBLEMS[index], views=views)).answers])()
        assert tuple((a.move, a.gatherable, a.cost) for a in answers) == expected

    def solve(self, index):
        *_, last = self.stub.Synthesize(SynthesizeRequest(problem=PROBLEMS[index]))
        assert last.summary.total_cost == sum(row.cost for row in self.truth[index])

    def cancel(self, _):
        list(self.stub.Synthesize(SynthesizeRequest(problem=self.random.choice(HEAVY)),
                                  timeout=self.random.random() / 3))

    def evict(self, _):
        self.stub.EvictArena(EvictArenaRequest(problem=self.random.choice(PROBLEMS + HEAVY)))

    def blunder(self, index):
        list(self.stub.Synthesize(SynthesizeRequest(problem=TOO_BIG)) if index % 2 else
             self.stub.NextMove(NextMoveRequest(problem=PROBLEMS[index], view=View(gaps=[0]))))
        raise AssertionError("a bad request was accepted")

    def run(self, until):
        busy = {"ABORTED", "RESOURCE_EXHAUSTED"}
        may_fail = {self.move: {"UNAVAILABLE", "RESOURCE_EXHAUSTED"},
                    self.solve: busy, self.cancel: busy | {"DEADLINE_EXCEEDED"},
                    self.evict: set(), self.blunder: {"INVALID_ARGUMENT", "RESOURCE_EXHAUSTED"}}
        tally = collections.Counter()
        while time.monotonic() < until:
            [action] = self.random.choices(list(may_fail), [12, 2, 1, 2, 1])
            try:
                action(self.random.randrange(len(PROBLEMS)))
                tally[action.__name__, "OK"] += 1
            except grpc.RpcError as error:
                assert error.code().name in may_fail[action], error
                tally[action.__name__, error.code().name] += 1
        return tally


@pytest.fixture
def soaked(server, start_server, tmp_path):
    truth = [[row for chunk in server.stub.ExportStrategy(ExportStrategyRequest(problem=each))
              for row in chunk.rows] for each in PROBLEMS]
    victim = start_server("--memory-budget", BUDGET, "--cache-dir", tmp_path / "cache",
                          "--disk-budget=1MiB", "--log-level=warning")
    until = time.monotonic() + SECONDS
    with ThreadPoolExecutor(64) as pool:
        tally = sum(pool.map(lambda seed: User(victim.address, truth, seed).run(until), range(64)),
                    collections.Counter())
    return victim, tally


def test_soak(soaked, request):
    server, tally = soaked
    peak = server.memory("VmHWM")
    print(f"{sorted(tally.items())}; peak {peak >> 20} MiB, now {server.memory() >> 20} MiB")
    assert tally["move", "OK"] > 0 and tally["solve", "OK"] > 0
    assert server.log() == ""
    assert peak <= BUDGET + OVERHEAD or request.config.option.markexpr == "not unsanitized"

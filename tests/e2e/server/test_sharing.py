"""Many callers on one server: shared solves, cancellation and limits."""

import queue
import random
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from harness import CLI, ROOT, SLOW, SLOW_VIEW, environment, eventually, problem, refusal
from ringsynth.v1.arenas_pb2 import ArenaInfo, EvictArenaRequest, ListArenasRequest
from ringsynth.v1.model_pb2 import Problem, View
from ringsynth.v1.strategy_pb2 import BatchNextMoveRequest, NextMoveRequest, SynthesizeRequest

EASY = NextMoveRequest(problem=problem(3, 10), view=View(gaps=[1, 2, 4]))
HARD = NextMoveRequest(problem=problem(4, 9), view=View(gaps=[0, 0, 0, 5]))


def listed(server):
    return [(arena.state, arena.waiters)
            for arena in server.stub.ListArenas(ListArenasRequest()).arenas]


def begin_solve(server, asked=SLOW):
    stream = server.stub.Synthesize(SynthesizeRequest(problem=asked))
    assert next(stream).HasField("progress")
    return stream


def test_concurrent_requests_share_one_solve(start_server):
    server = start_server()
    request = SynthesizeRequest(problem=problem(6, 100))
    with ThreadPoolExecutor(8) as pool:
        streams = list(pool.map(lambda _: list(server.stub.Synthesize(request)), range(8)))
    assert {events[-1].summary.classes for events in streams} == {8_058_544}
    assert server.log().count("solving k6-n100") == 1
    assert server.json("synth", "-k6", "-n100")["cached"]
    assert server.json("arenas", "--evict", "-k6", "-n100")["evicted"]
    assert not server.json("synth", "-k6", "-n100")["cached"]


def test_a_solve_stops_when_its_last_caller_leaves(start_server):
    server = start_server()
    first, second = begin_solve(server), begin_solve(server)
    first.cancel()
    eventually(lambda: listed(server) == [(ArenaInfo.STATE_SOLVING, 1)])
    second.cancel()
    eventually(lambda: "gave up k12-n39" in server.log())
    assert listed(server) == []


def test_a_solve_begun_by_a_robot_outlives_its_deadline(start_server):
    server = start_server("--threads=1")
    server.stub.NextMove(EASY)
    request = NextMoveRequest(problem=SLOW, view=SLOW_VIEW)
    assert refusal(server.stub.NextMove, request, timeout=0.3)[0] == "DEADLINE_EXCEEDED"
    eventually(lambda: listed(server) == [(ArenaInfo.STATE_SOLVING, 0)])


def test_a_heavy_user_cannot_starve_the_robots(start_server):
    server = start_server("--max-solves=1", "--max-queued=1", "--max-waiters=3", "--threads=1")
    held = [begin_solve(server), begin_solve(server, problem(12, 38, "ssync"))]
    code, message = refusal(server.stub.Synthesize, SynthesizeRequest(problem=problem(5, 9)))
    assert code == "RESOURCE_EXHAUSTED" and "--max-solves" in message
    held.append(begin_solve(server))
    assert "--max-waiters" in refusal(server.stub.Synthesize, SynthesizeRequest(problem=SLOW))[1]

    assert server.stub.NextMove(EASY).cost == 5
    assert [answer.cost for answer in server.stub.StreamNextMove(iter([HARD]))] == [14]
    assert "solved" not in server.log()


def test_jobs_are_bounded_and_leave_the_robots_alone(start_server):
    server = start_server("--max-jobs=1", "--max-queued=0", "--metrics-listen=127.0.0.1:0")
    paper = ROOT / "client/examples/rules/paper.rules"
    with subprocess.Popen([CLI, "verify", "-k3", "-n4..9999", "--scheduler=async", paper,
                           "--server", server.address], env=environment()) as heavy:
        try:
            eventually(lambda: server.metric("ringsynth_running_jobs") == 1)
            assert "--max-jobs" in server.cli("verify", "-k3", "-n8", paper, code=3).stderr
            assert server.stub.NextMove(HARD).cost == 14
        finally:
            heavy.kill()
    eventually(lambda: server.metric("ringsynth_running_jobs") == 0)
    server.cli("verify", "-k3", "-n8", paper)


def test_streams_are_bounded(start_server):
    server = start_server("--max-streams=1")
    looks = queue.Queue()
    stream = server.stub.StreamNextMove(iter(looks.get, None))
    looks.put(EASY)
    next(stream)
    code, message = refusal(server.stub.StreamNextMove, iter([EASY]))
    assert code == "RESOURCE_EXHAUSTED" and "--max-streams" in message
    looks.put(None)
    assert list(stream) == []
    assert len(list(server.stub.StreamNextMove(iter([EASY])))) == 1


def test_messages_and_batches_are_bounded(start_server):
    server = start_server("--max-message-size=1MiB")
    batch = BatchNextMoveRequest(problem=EASY.problem, views=[EASY.view] * 100_001)
    assert refusal(server.stub.BatchNextMove, batch) == (
        "RESOURCE_EXHAUSTED", "views has 100,001; the limit for a batch is 100,000")
    batch.views.extend([EASY.view] * 100_000)
    code, message = refusal(server.stub.BatchNextMove, batch)
    assert code == "RESOURCE_EXHAUSTED" and "1048576" in message


@pytest.mark.parametrize("request_, expected", [
    (NextMoveRequest(), "robots (k) is 0"),
    (NextMoveRequest(problem=Problem(robots=3, nodes=2**31 - 1)), "nodes (n) is 2147483647"),
    (NextMoveRequest(problem=Problem(robots=3, nodes=9, scheduler=7)), "scheduler is 7"),
    (NextMoveRequest(problem=problem(3, 9, "ssync", "rounds")), "objective is rounds"),
    (NextMoveRequest(problem=Problem.FromString(b"\x08\x03\x10\x09\x78\x01")), "field number 15"),
    (NextMoveRequest(problem=problem(3, 9)), "view: give exactly one"),
    (NextMoveRequest(problem=problem(3, 9), view=View(gaps=[2**31 - 1, 2**31 - 1, 8])), "sums to"),
    (NextMoveRequest(problem=problem(3, 9), view=View(gaps=[1] * 500_000)), "500,000 gaps"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_requests_are_named(server, request_, expected):
    code, message = refusal(server.stub.NextMove, request_)
    assert code == "INVALID_ARGUMENT" and expected in message
    assert server.stub.NextMove(EASY).cost == 5


def test_a_batch_names_its_bad_view(server):
    batch = BatchNextMoveRequest(problem=EASY.problem, views=[EASY.view, View(gaps=[1])])
    assert refusal(server.stub.BatchNextMove, batch)[1].startswith("views[1]: ")


def test_cancellation_racing_completion_harms_nothing(start_server):
    server = start_server()
    seeded = random.Random(1)
    for _ in range(300):
        server.stub.EvictArena(EvictArenaRequest(problem=HARD.problem))
        call = seeded.choice([lambda: server.stub.NextMove.future(HARD),
                              lambda: server.stub.Synthesize(SynthesizeRequest(
                                  problem=HARD.problem))])()
        time.sleep(seeded.random() / 1000)
        call.cancel()
    assert eventually(lambda: server.stub.NextMove.future(HARD).code() == grpc.StatusCode.OK)
    assert server.stub.NextMove(HARD).cost == 14


@pytest.mark.unsanitized
def test_eviction_cycles_do_not_grow_memory(start_server):
    server = start_server()

    def cycle():
        list(server.stub.Synthesize(SynthesizeRequest(problem=problem(2, 100_001))))
        server.stub.EvictArena(EvictArenaRequest(problem=problem(2, 100_001)))
        return server.memory()

    early = max(cycle() for _ in range(5))
    # Each cycle allocates over 5 MiB, of which the table keeps 0.4.
    assert min([cycle() for _ in range(40)][-5:]) < early + (8 << 20)


@pytest.mark.unsanitized
@pytest.mark.parametrize("asked", [
    problem(2, 400_001), problem(4, 601), problem(4, 601, "ssync"), problem(8, 41),
    problem(12, 17), problem(7, 60, "fsync", "rounds"), problem(100, 4, "ssync"),
    problem(200, 4), problem(200, 4, "fsync", "rounds"), problem(40, 7), problem(2, 400_000),
    problem(2, 400_001, "ssync"),
], ids=lambda asked: f"{asked.robots}-{asked.nodes}-{asked.scheduler}")
def test_the_estimate_covers_the_peak(start_server, asked):
    # With no budget, the refusal states the estimate.
    words = refusal(start_server("--memory-budget=0").stub.Synthesize,
                    SynthesizeRequest(problem=asked))[1].split("may need ")[1].split()
    estimate = float(words[0]) * {"KiB": 2**10, "MiB": 2**20}[words[1]]
    server = start_server()
    list(server.stub.Synthesize(SynthesizeRequest(problem=problem(4, 9))))
    before = server.memory()
    list(server.stub.Synthesize(SynthesizeRequest(problem=asked)))
    assert server.memory("VmHWM") - before <= estimate

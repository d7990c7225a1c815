"""Stops, evictions and stalls in the middle of other work."""

import contextlib
import os
import queue
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from fleet import CPP_CONTROLLER, PYTHON_CONTROLLER, SUPPORT
from harness import (BUILD, CHANNEL_OPTIONS, CLI, DAEMON, SLOW, SLOW_VIEW, environment,
                     eventually, problem, refusal, run)
from ringsynth import Client, Problem, RingSynthError
from ringsynth.v1 import ringsynth_pb2_grpc
from ringsynth.v1.arena_graph_pb2 import ExportArenaRequest
from ringsynth.v1.arenas_pb2 import EvictArenaRequest
from ringsynth.v1.model_pb2 import View
from ringsynth.v1.strategy_pb2 import NextMoveRequest, SynthesizeRequest
from ringsynth.v1.verify_pb2 import VerifyRequest

each_controller = pytest.mark.parametrize("program", [CPP_CONTROLLER, PYTHON_CONTROLLER],
                                          ids=["c++", "python"])


def test_sigterm_under_load_gives_robots_unavailable(start_server):
    server = start_server()
    started = set()

    def robot(number):
        with Client(server.address, retry_for=0.3) as client:
            with pytest.raises(RingSynthError) as failure:
                while client.next_move(Problem(3, 10), [1, 2, 4]).cost == 5:
                    started.add(number)
        return failure.value.code

    with ThreadPoolExecutor(20) as pool:
        codes = pool.map(robot, range(20))
        try:
            eventually(lambda: len(started) == 20)
        finally:
            server.stop()
        assert set(codes) == {"UNAVAILABLE"}


def test_a_dropped_call_is_unavailable():
    """gRPC drops a call that meets a stop only by chance; this server drops every one."""
    class Drops(ringsynth_pb2_grpc.RingSynthServicer):
        def NextMove(self, request, context):
            context.abort(grpc.StatusCode.CANCELLED, "Cancelling all calls")

    mock = grpc.server(ThreadPoolExecutor(1))
    ringsynth_pb2_grpc.add_RingSynthServicer_to_server(Drops(), mock)
    address = "127.0.0.1:%d" % mock.add_insecure_port("127.0.0.1:0")
    mock.start()
    try:
        with Client(address, retry_for=0.1) as client:
            with pytest.raises(RingSynthError, match="UNAVAILABLE"):
                client.next_move(Problem(3, 10), [1, 2, 4])
    finally:
        mock.stop(0)


@each_controller
def test_a_robot_asks_again_when_its_solve_is_evicted(start_server, program):
    server = start_server("--threads=1")
    with subprocess.Popen([*program, server.address, "12", "39", "ssync"], text=True,
                          stdin=subprocess.PIPE,
                          env=environment(PYTHONPATH=BUILD / "python")) as robot:
        try:
            print(*SLOW_VIEW.gaps, file=robot.stdin, flush=True)
            # An eviction may come before the query has begun to wait, and then goes unnoticed.
            for _ in range(5):
                eventually(server.arenas)
                assert server.stub.EvictArena(EvictArenaRequest(problem=SLOW)).evicted
                eventually(lambda: server.arenas() or robot.poll())
                if "UNAVAILABLE: view: the arena was evicted" in server.log():
                    break
            assert robot.poll() is None
        finally:
            robot.kill()
    assert "UNAVAILABLE: view: the arena was evicted" in server.log()


@pytest.fixture
def on_a_slow_disk(start_server, tmp_path):
    run("cc", "-shared", "-fPIC", SUPPORT / "slow_disk.c", "-o", tmp_path / "slow_disk.so")
    return start_server("--cache-dir", tmp_path / "cache", cwd=tmp_path,
                        env={"LD_PRELOAD": tmp_path / "slow_disk.so"})


@contextlib.contextmanager
def disk_held(folder):
    """Gives a function that waits until the server is held up."""
    (folder / "hold").touch()
    try:
        yield lambda: eventually((folder / "held").exists)
    finally:
        (folder / "hold").unlink()


@pytest.mark.unsanitized
def test_a_save_in_progress_does_not_undo_an_evict(on_a_slow_disk, tmp_path):
    server = on_a_slow_disk
    with disk_held(tmp_path) as until_wanted:
        solve = server.stub.Synthesize(SynthesizeRequest(problem=problem(4, 9)))
        until_wanted()
        evict = server.stub.EvictArena.future(EvictArenaRequest(problem=problem(4, 9)))
        assert refusal(lambda: solve)[0] == "ABORTED"
    assert evict.result().evicted
    eventually(lambda: "solved k4-n9" in server.log())
    assert server.arenas() == {}


@pytest.mark.unsanitized
def test_a_load_in_progress_does_not_undo_an_evict(on_a_slow_disk, tmp_path):
    server = on_a_slow_disk
    server.cli("synth", "-k4", "-n9")
    with disk_held(tmp_path) as until_wanted:
        evict = server.stub.EvictArena.future(EvictArenaRequest(problem=problem(4, 9)))
        until_wanted()
        *_, last = server.stub.Synthesize(SynthesizeRequest(problem=problem(4, 9)))
        assert last.summary.cached
    assert evict.result().evicted
    assert server.arenas() == {}


def test_a_reader_that_stalls_loses_its_jobs_place(start_server):
    server = start_server("--max-jobs=1", "--max-stall=0.3")
    # With a window that does not grow, so that a small export fills it.
    options = CHANNEL_OPTIONS + [("grpc.http2.bdp_probe", 0)]
    with grpc.insecure_channel(server.address, options) as channel:
        stalled = ringsynth_pb2_grpc.RingSynthStub(channel).ExportArena(
            ExportArenaRequest(problem=problem(4, 30, "ssync")))
        next(stalled)
        server.cli("export", "-k3", "-n6", "--format=dot", timeout=20)
        eventually(lambda: "stalled for more than 300ms (--max-stall)" in server.log())
        assert refusal(lambda: stalled)[0] == "CANCELLED"


def test_a_reader_may_be_stopped_for_longer_than_grpc_would_let_tcp_wait(server):
    export = "export -k6 -n70 --method=table-free --format=csv".split()
    with subprocess.Popen([CLI, "--server", server.address, *export], env=environment(),
                          stdout=subprocess.PIPE) as client:
        try:
            client.stdout.read(1)
            client.send_signal(signal.SIGSTOP)
            time.sleep(25)
            client.send_signal(signal.SIGCONT)
            assert len(client.stdout.read(24 << 20)) == 24 << 20
        finally:
            client.kill()


def test_an_upload_that_stalls_ends_but_an_idle_robot_stays(start_server):
    server = start_server("--max-stall=0.2")
    look = NextMoveRequest(problem=problem(3, 10), view=View(gaps=[1, 2, 4]))
    looks, pieces = queue.Queue(), queue.Queue()
    try:
        moves = server.stub.StreamNextMove(iter(looks.get, None))
        for _ in range(2):
            looks.put(look)
            assert next(moves).cost == 5
            pieces.put(VerifyRequest(problem=look.problem, algorithm={"file": {"name": "a"}}))
            upload = server.stub.Verify(iter(pieces.get, None), timeout=60)
            assert refusal(lambda: upload)[0] == "CANCELLED"
            pieces.put(None)
            pieces = queue.Queue()
    finally:
        looks.put(None)


def child_of(pid):
    return int(run("pgrep", "-P", pid).stdout)


def test_as_pid_1_it_ends_although_its_shutdown_is_stuck():
    log, full = os.pipe()
    with subprocess.Popen(
            ["unshare", "--map-root-user", "--pid", "--kill-child", DAEMON, "--listen=127.0.0.1:0",
             "--ready-fd=1", "--shutdown-grace=0"],
            stdout=subprocess.PIPE, stderr=full, env=environment()) as parent:
        try:
            assert parent.stdout.readline()
            # Nobody reads the log, so its next line blocks for ever.
            with open(f"/proc/self/fd/{full}", "wb", 0) as filler:
                os.set_blocking(filler.fileno(), False)
                while filler.write(b"x"):
                    pass
            os.kill(child_of(parent.pid), signal.SIGTERM)
            assert parent.wait(30) == 128 + signal.SIGALRM
        finally:
            parent.kill()
            os.close(log)
            os.close(full)


def test_as_pid_1_the_command_line_obeys_sigterm(tmp_path):
    with subprocess.Popen(
            ["unshare", "--map-root-user", "--pid", "--kill-child", CLI, "synth", "-k12",
             "-n5,39", "--scheduler=ssync", "--jobs=1"], stderr=subprocess.PIPE, text=True,
            env=environment(RINGSYNTH_CACHE_DIR=tmp_path)) as parent:
        assert "[1/2]" in parent.stderr.readline()
        os.kill(child_of(parent.pid), signal.SIGTERM)
        assert parent.wait(30) == 128 + signal.SIGTERM


def test_a_start_without_a_network_is_worth_another_try():
    # The namespace has no network, so no query leaves it.
    run("unshare", "--map-root-user", "--net", DAEMON, "--listen=lab.example.org:50051",
        "--allow-insecure", code=3)

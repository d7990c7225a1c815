"""Two replicas behind the HAProxy configuration that we ship."""

import contextlib
import os
import random
import signal
import socket
import subprocess
import threading
import time

import grpc
import pytest

from fleet import CPP_CONTROLLER, PYTHON_CONTROLLER, Controller, gather, positions_of
from grids import MIXED, sweep
from harness import CHANNEL_OPTIONS, CLI, ROOT, UNPACKED, environment, eventually, problem, run
from ringsynth import Client, Problem
from ringsynth.v1.ringsynth_pb2_grpc import RingSynthStub
from ringsynth.v1.strategy_pb2 import ExportStrategyRequest


@contextlib.contextmanager
def proxy(first, second, **env):
    with socket.create_server(("127.0.0.1", 0)) as listener, subprocess.Popen(
            [UNPACKED / "sbin/haproxy", "-db", "-f", ROOT / "deploy/haproxy.cfg"],
            pass_fds=[listener.fileno()],
            env=environment(RINGSYNTH_BIND=f"fd@{listener.fileno()}", RINGSYNTH_REPLICA_1=first,
                            RINGSYNTH_REPLICA_2=second, **env)) as haproxy:
        try:
            address = "127.0.0.1:%d" % listener.getsockname()[1]
            eventually(lambda: run(CLI, "health", "--server", address, code=None).returncode == 0)
            yield address
        finally:
            haproxy.kill()


@pytest.fixture
def cluster(start_server):
    replicas = [start_server("--log-level=debug") for _ in range(2)]
    with proxy(*(replica.address for replica in replicas)) as address:
        yield address, replicas


def test_each_problem_stays_on_one_replica_whichever_client_asks(cluster):
    address, replicas = cluster
    with Client(address) as client:
        for nodes in range(5, 21):
            assert not client.synthesize(Problem(4, nodes)).cached
            assert "(cached)" in run(CLI, "synth", "-k4", "-n", nodes, "--server", address).stdout
    first, second = (set(replica.arenas()) for replica in replicas)
    assert first and second and not first & second


def test_a_sweep_uses_both_replicas_and_gives_the_local_grid(cluster, tmp_path):
    address, replicas = cluster
    for options in MIXED:
        through_the_proxy = run(CLI, "synth", *options, "--format=csv", "--server", address)
        assert through_the_proxy.stdout == sweep(tmp_path, *options, "--format=csv").stdout
    assert all(replica.arenas() for replica in replicas)


def test_a_fleet_gathers_although_its_replica_is_killed(cluster):
    address, replicas = cluster

    def kill_the_busy_replica(round_number):
        if round_number == 4:
            [busy] = [replica for replica in replicas if "NextMove" in replica.log()]
            # Frozen first, so that it dies with a query in flight.
            busy.process.send_signal(signal.SIGSTOP)
            threading.Timer(0.2, busy.stop, [signal.SIGKILL]).start()

    with contextlib.ExitStack() as stack:
        robots = [stack.enter_context(Controller(program, address, 4, 31))
                  for program in [CPP_CONTROLLER, PYTHON_CONTROLLER] * 2]
        stated, moves, _ = gather(robots, positions_of([-1, 0, -1, 29]), 31, random.Random(1),
                                  before_round=kill_the_busy_replica)
    assert moves == stated == 60
    assert all("NextMove" in replica.log() for replica in replicas)


def test_a_robot_gets_its_move_although_its_replica_is_frozen(cluster):
    address, replicas = cluster
    with Client(address, timeout=30) as client:
        answer = client.next_move(Problem(3, 10), [1, 2, 4])
        [busy] = [replica for replica in replicas if "NextMove" in replica.log()]
        busy.process.send_signal(signal.SIGSTOP)
        try:
            assert client.next_move(Problem(3, 10), [1, 2, 4]) == answer
        finally:
            busy.process.send_signal(signal.SIGCONT)


@contextlib.contextmanager
def name_server(hosts):
    """Answers each query for an IPv4 address with the last of `hosts`."""
    def serve():
        while (received := udp.recvfrom(512))[0]:
            query, asker = received
            question = query[12:query.index(0, 12) + 5]
            ipv4 = question.endswith(bytes.fromhex("0001 0001"))
            record = bytes.fromhex("c00c 0001 0001 00000001 0004") + socket.inet_aton(hosts[-1])
            udp.sendto(query[:2] + bytes.fromhex(f"8180 0001 {ipv4:04x} 0000 0000") + question
                       + record * ipv4, asker)

    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield "127.0.0.1:%d" % udp.getsockname()[1]
        finally:
            udp.sendto(b"", udp.getsockname())
            thread.join()


def test_the_proxy_follows_a_replica_to_its_new_address(start_server):
    old = start_server()
    port = old.address.split(":")[1]
    hosts = ["127.0.0.1"]
    with name_server(hosts) as dns, proxy(f"replica.test:{port}", f"replica.test:{port}",
                                          RINGSYNTH_DNS=dns) as address:
        start_server(f"--listen=127.0.0.2:{port}")
        old.stop()
        hosts.append("127.0.0.2")
        with Client(address, timeout=30, retry_for=30) as client:
            assert client.next_move(Problem(3, 10), [1, 2, 4]).cost == 5


def test_an_export_outlasts_a_pause_of_its_reader(cluster):
    """From 80 s on, the pause spans a keepalive ping and gRPC's usual wait for its answer."""
    address, replicas = cluster
    request = ExportStrategyRequest(problem=problem(6, 60))
    with grpc.insecure_channel(address, CHANNEL_OPTIONS + [("grpc.http2.bdp_probe", 0)]) as channel:
        chunks = RingSynthStub(channel).ExportStrategy(request)
        next(chunks)
        time.sleep(float(os.environ.get("RINGSYNTH_TEST_PAUSE_SECONDS", 0.5)))
        assert not any("ExportStrategy" in replica.log() for replica in replicas)
        assert list(chunks) and chunks.code() == grpc.StatusCode.OK

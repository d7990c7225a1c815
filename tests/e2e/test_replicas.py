"""Two replicas behind the HAProxy configuration that we ship."""

import contextlib
import random
import signal
import socket
import subprocess
import threading

import pytest

from fleet import CPP_CONTROLLER, PYTHON_CONTROLLER, Controller, gather, positions_of
from harness import CLI, ROOT, environment, eventually, run
from ringsynth import Client, Problem


@pytest.fixture
def cluster(start_server):
    replicas = [start_server("--log-level=debug") for _ in range(2)]
    with socket.create_server(("127.0.0.1", 0)) as listener, subprocess.Popen(
            ["/usr/sbin/haproxy", "-db", "-f", ROOT / "deploy/haproxy.cfg"],
            pass_fds=[listener.fileno()],
            env=environment(RINGSYNTH_BIND=f"fd@{listener.fileno()}",
                            RINGSYNTH_REPLICA_1=replicas[0].address,
                            RINGSYNTH_REPLICA_2=replicas[1].address)) as haproxy:
        try:
            address = "127.0.0.1:%d" % listener.getsockname()[1]
            eventually(lambda: run(CLI, "health", "--server", address, code=None).returncode == 0)
            yield address, replicas
        finally:
            haproxy.kill()


def test_each_problem_stays_on_one_replica_whichever_client_asks(cluster):
    address, replicas = cluster
    with Client(address) as client:
        for nodes in range(5, 21):
            assert not client.synthesize(Problem(4, nodes)).cached
            assert "(cached)" in run(CLI, "synth", "-k4", "-n", nodes, "--server", address).stdout
    first, second = (set(replica.arenas()) for replica in replicas)
    assert first and second and not first & second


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

"""The server hears every client that it has room for, and never stays deaf."""

import contextlib
import os
import resource
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from guards import open_files
from harness import CLI, DAEMON, eventually, run
from ringsynth import Client, Problem, RingSynthError


def cost(client):
    return client.next_move(Problem(3, 10), [1, 2, 4]).cost


def flood(stack, server, count):
    host, port = server.address.split(":")
    for _ in range(count):
        stack.enter_context(socket.create_connection((host, port)))


def test_2000_clients_get_moves_under_a_soft_limit_of_1024_files(start_server):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    open_files(min(hard, 8192), hard)()
    server = start_server("--metrics-listen=127.0.0.1:0", preexec_fn=open_files(1024, hard))
    with contextlib.ExitStack() as stack, ThreadPoolExecutor(32) as pool:
        clients = [stack.enter_context(Client(server.address, timeout=30, retry_for=0))
                   for _ in range(2000)]
        assert list(pool.map(cost, clients * 2)) == [5] * 4000
        assert len(os.listdir(f"/proc/{server.process.pid}/fd")) > 2000
        assert server.metric("ringsynth_refused_connections_total") == 0


def test_under_a_low_hard_limit_it_serves_those_inside_and_then_everyone(start_server, tmp_path):
    server = start_server("--metrics-listen=127.0.0.1:0", "--health-listen=127.0.0.1:0",
                          "--cache-dir", tmp_path, preexec_fn=open_files(128, 128))
    with Client(server.address) as inside, contextlib.ExitStack() as stack:
        assert cost(inside) == 5
        flood(stack, server, 300)
        with Client(server.address, retry_for=0) as late, pytest.raises(RingSynthError) as refused:
            cost(late)
        assert refused.value.code == "UNAVAILABLE"
        inside.synthesize(Problem(4, 9))
        assert list(tmp_path.glob("k4-n9-*.arena"))
        assert server.metric("ringsynth_refused_connections_total") > 200
        run(CLI, "health", "--server", server.log().split("health at ")[1].split()[0])
    with Client(server.address) as after:
        assert cost(after) == 5
    assert "limit of 128 open files" in server.log()


def test_it_serves_again_after_its_files_ran_out_altogether(start_server):
    server = start_server()
    usual = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (3, usual[1]))
    with contextlib.ExitStack() as stack:
        flood(stack, server, 3)
        eventually(lambda: "Too many open files" in server.log())
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, usual)
    with Client(server.address) as client:
        assert cost(client) == 5


def test_every_port_takes_ipv6(start_server):
    server = start_server("--listen=[::1]:0", "--metrics-listen=[::1]:0", "--health-listen=[::1]:0")
    with Client(server.address) as client:
        assert cost(client) == 5
    assert server.metric('ringsynth_calls_total{code="OK",method="NextMove"}') == 1
    run(CLI, "health", "--server", server.log().split("health at ")[1].split()[0])


def test_a_sockets_path_is_no_url(start_server, tmp_path):
    path = tmp_path / "a%41?b"
    server = start_server(f"--listen=unix:{path}")
    assert path.is_socket()
    server.cli("health")
    with Client(server.address) as client:
        assert cost(client) == 5
    server.stop()
    assert not path.exists()


@pytest.mark.parametrize("flag", ["--listen", "--metrics-listen", "--health-listen"])
def test_a_failure_to_listen_gives_the_true_cause(server, flag):
    result = run(DAEMON, "--listen=127.0.0.1:0", f"{flag}={server.address}", code=3)
    assert f"cannot listen on {server.address}: Address already in use" in result.stderr


def test_closed_standard_streams_are_not_reused(start_server, tmp_path):
    server = start_server(f"--listen=unix:{tmp_path}/api",
                          preexec_fn=lambda: (os.close(0), os.close(2)))
    # gRPC takes the first for an event file as it loads, and never uses that.
    assert os.readlink(f"/proc/{server.process.pid}/fd/2") == "/dev/null"

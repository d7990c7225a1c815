"""HTTP clients that leave, stall or send too much, and a server that stops."""

import contextlib
import http.client
import json
import os
import select
import signal
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor

import pytest

from guards import certify, open_files
from harness import SLOW_VIEW, eventually
from over_http import (ENVELOPED, LISTEN, MOVE, PLAIN, SERVICE, SLOW_SOLVE, Port, envelopes, head,
                       next_envelope, rest_of_stream, until_closed, verification, whole_request)

SLOW_MOVE = SLOW_SOLVE | {"view": {"gaps": list(SLOW_VIEW.gaps)}}
ENDLESS_JOB = verification(300, 1200, scheduler="SCHEDULER_ASYNC")


def ended(server, method, code):
    return f'ringsynth_calls_total{{code="{code}",method="{method}"}}' in server.metrics_text()


@pytest.mark.parametrize("secure", [False, True])
@pytest.mark.parametrize("method, message, content_type, work", [
    ("Synthesize", SLOW_SOLVE, ENVELOPED, "solves"), ("Verify", ENDLESS_JOB, PLAIN, "jobs"),
    ("NextMove", SLOW_MOVE, PLAIN, "solves")], ids=["solve", "job", "unary"])
def test_a_closed_connection_cancels_its_call(start_server, tmp_path, secure, method, message,
                                              content_type, work):
    crt, key = certify(tmp_path, "server")
    server = start_server(*LISTEN, *(["--tls-cert", crt, "--tls-key", key] if secure else []))
    port = Port(Port.of(server).url, tls=secure and ssl.create_default_context(cafile=crt))
    with port.raw(whole_request(method, message, content_type)):
        eventually(lambda: server.metric(f"ringsynth_running_{work}") == 1)
    eventually(lambda: ended(server, method, "CANCELLED"))
    if method != "NextMove":  # Its solve goes on, for the robot's next try.
        eventually(lambda: server.metric(f"ringsynth_running_{work}") == 0)
        assert server.metric("ringsynth_solves_total") == 0


def test_closing_the_sending_half_cancels_too(start_server):
    with Port.of(start_server(*LISTEN)).raw(whole_request("NextMove", SLOW_MOVE)) as connection:
        connection.shutdown(socket.SHUT_WR)
        answer = until_closed(connection)
    assert answer.startswith(b"HTTP/1.1 499") and b'"code":"canceled"' in answer


def test_the_timeout_is_the_deadline(start_server):
    server = start_server(*LISTEN)
    port, soon = Port.of(server), {"Connect-Timeout-Ms": "200"}
    assert port.stream("Synthesize", SLOW_SOLVE, headers=soon)[1]["code"] == "deadline_exceeded"
    eventually(lambda: server.metric("ringsynth_stopped_solves_total") == 1)
    assert port.unary("NextMove", MOVE, {"Connect-Timeout-Ms": "9999999999"})[0] == 200
    # The handler knows it too, and answers just before.
    reports, error = port.stream("Verify", ENDLESS_JOB, headers={"Connect-Timeout-Ms": "3000"})
    assert (error, reports[-1]["summary"]["verdict"]) == (None, "VERDICT_UNDECIDED")
    assert port.unary("NextMove", SLOW_MOVE, soon)[0] == 504


def test_messages_come_at_once_and_a_cut_stream_never_looks_whole(start_server):
    server = start_server(*LISTEN)
    port = Port.of(server)
    enveloped = port.open_stream("Synthesize", SLOW_SOLVE)
    assert "progress" in next_envelope(enveloped)[1]
    lines = port.post("Synthesize", json.dumps(SLOW_SOLVE))
    assert "progress" in json.loads(lines.readline())["result"]
    assert server.metric("ringsynth_running_solves") == 1
    server.stop(signal.SIGKILL)
    for response in (enveloped, lines):
        with pytest.raises(http.client.IncompleteRead) as cut:
            response.read()
        assert b"status" not in cut.value.partial and b"\2\0\0\0\2{}" not in cut.value.partial


def test_a_request_may_be_as_large_as_a_grpc_message(start_server):
    port = Port.of(start_server(*LISTEN, "--max-message-size=1000"))
    fits = json.dumps(MOVE).ljust(1000).encode()
    for body in (fits, iter([fits])):
        assert port.post("NextMove", body).status == 200
    for body in (fits + b" ", iter([fits, b" "]), fits * 8000, iter([fits * 1000] * 8)):
        response = port.post("NextMove", body)
        assert response.status == 429 and "--max-message-size" in json.load(response)["message"]
    error = rest_of_stream(port.post("StreamNextMove", envelopes(MOVE) * 20, ENVELOPED))[1]
    assert error["code"] == "resource_exhausted"

    # These are answered before any of the body is sent.
    for request in (head("NextMove", 1001, more="Expect: 100-continue\r\n"),
                    head("NextMove", 1 << 40)):
        assert until_closed(port.raw(request)).startswith(b"HTTP/1.1 429")
    with pytest.raises(ConnectionError):
        port.post("NextMove", iter([fits * 1000] * 200))
    with port.raw() as connection:
        with contextlib.suppress(ConnectionError):
            connection.sendall(head("ListArenas", 0, more=f"Cookie: {'a' * 70000}\r\n"))
        assert until_closed(connection)[:12] in (b"HTTP/1.1 431", b"")


@pytest.mark.parametrize("begun", [b"", b"GET /", head("NextMove", 100000)],
                         ids=["nothing", "head", "body"])
def test_a_request_that_trickles_is_cut_off(start_server, begun):
    server = start_server(*LISTEN, "--max-stall=0.3")
    with Port.of(server).raw(begun) as connection:
        with contextlib.suppress(ConnectionError):
            eventually(lambda: select.select([connection], [], [], 0)[0]
                       or begun and not connection.send(b"a"), seconds=20)
        assert until_closed(connection) == b""
    assert ("300ms to send a request (--max-stall)" in server.log()) == begun.startswith(b"POST")


def test_a_reader_that_stalls_loses_its_jobs_place_but_waiting_is_no_stall(start_server):
    server = start_server(*LISTEN, "--max-jobs=1", "--max-stall=0.3")
    port = Port.of(server)
    stalled = port.open_stream(
        "ExportArena", {"problem": {"robots": 4, "nodes": 45, "scheduler": "SCHEDULER_SSYNC"}})
    assert next_envelope(stalled)[0] == 0
    eventually(lambda: "300ms to read a message (--max-stall)" in server.log())
    assert port.stream("Verify", verification(10, 10))[1] is None
    with pytest.raises((http.client.IncompleteRead, ConnectionError)):
        stalled.read()
    assert port.unary("NextMove", SLOW_MOVE, {"Connect-Timeout-Ms": "800"})[0] == 504


def serves(port):
    with contextlib.suppress(ConnectionError):
        return port.unary("NextMove", MOVE)[0] == 200


@pytest.mark.parametrize("flags, options, warning", [
    (["--max-http-connections=20"], {}, "it has 20 connections (--max-http-connections)"),
    ([], {"preexec_fn": open_files(128, 128)}, "limit of 128 open files")], ids=["flag", "files"])
def test_connections_beyond_the_limit_are_refused_until_others_leave(start_server, flags, options,
                                                                     warning):
    server = start_server(*LISTEN, *flags, **options)
    port = Port.of(server)
    with port.raw() as inside, contextlib.ExitStack() as stack:
        for _ in range(130):
            stack.enter_context(port.raw())
        assert not serves(port)
        if flags:
            server.cli("health")
        inside.sendall(whole_request("NextMove", MOVE))
        assert inside.recv(12) == b"HTTP/1.1 200"
        assert server.metric("ringsynth_refused_connections_total") > 30
        assert warning in server.log()
    eventually(lambda: serves(port))


def test_many_clients_that_leave_at_any_point_leave_nothing_behind(start_server):
    server = start_server(*LISTEN)
    port = Port.of(server)
    request = whole_request("Synthesize", {"problem": MOVE["problem"]}, ENVELOPED)
    assert serves(port)
    sockets = f"/proc/{server.process.pid}/fd"
    before = len(os.listdir(sockets))

    def visit(length):
        port.raw(request[:length]).close()
        port.raw(request).close()
        return serves(port)

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(visit, range(len(request))))
    eventually(lambda: len(os.listdir(sockets)) <= before)


def test_a_stopping_server_finishes_open_calls_and_takes_no_new_ones(start_server):
    server = start_server(*LISTEN, "--shutdown-grace=100")
    port = Port.of(server)
    body = json.dumps(MOVE).encode()
    begun = port.raw(head("NextMove", len(body), more="Expect: 100-continue\r\n"))
    assert begun.recv(100).startswith(b"HTTP/1.1 100")

    def ask(connection):
        connection.request("POST", SERVICE + "ListArenas", headers={"Content-Type": PLAIN})
        response = connection.getresponse()
        return b"stopping" in response.read(), response.status, response.will_close

    # A call that straddles the change is answered, and closes its connection. So one connection
    # waits for the change, and the other asks after it.
    watching, idle = port.connect(), port.connect()
    assert not ask(watching)[2] and not ask(idle)[2]
    solve = port.open_stream("Synthesize", SLOW_SOLVE)
    next_envelope(solve)

    server.channel.close()
    server.process.terminate()
    assert rest_of_stream(solve)[1]["code"] == "unavailable"
    eventually(port.is_closed)
    eventually(lambda: ask(watching)[2])
    assert ask(idle) == (True, 503, True)
    begun.sendall(body)
    assert b'"cost":"5"' in until_closed(begun)
    assert server.process.wait(60) == 0


def test_a_call_that_outlasts_the_grace_is_told_so(start_server):
    server = start_server(*LISTEN)
    job = Port.of(server).open_stream("Verify", ENDLESS_JOB)
    eventually(lambda: server.metric("ringsynth_running_jobs") == 1)
    server.stop()
    assert rest_of_stream(job)[1] == {"code": "unavailable", "message": "the server is stopping"}


@pytest.mark.unsanitized
def test_a_long_list_is_counted_before_it_is_built(start_server):
    server = start_server(*LISTEN)
    body = b'{"problem": {"robots": 3, "nodes": 9}, "views": [' + b"{}," * 1_300_000 + b"{}]}"
    before = server.memory("VmHWM")
    response = Port.of(server).post("BatchNextMove", body)
    assert response.status == 429 and b"100,000" in response.read()
    assert server.memory("VmHWM") - before < 10 * len(body)

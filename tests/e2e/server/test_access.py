"""Tokens, roles and TLS."""

import os
import signal

import grpc
import pytest

from guards import METHODS, ROLES, TOKENS, bearer, certify, replace
from harness import CLI, DAEMON, Server, eventually, problem, refusal, run
from ringsynth import Client, Problem, RingSynthError, Tls
from ringsynth.v1.model_pb2 import View
from ringsynth.v1.strategy_pb2 import NextMoveRequest, SynthesizeRequest

# Any method that is not named here must need the role solve.
WEAKEST_ROLE = {"EvictArena": "admin"} | dict.fromkeys(
    ["NextMove", "BatchNextMove", "StreamNextMove", "Synthesize", "ListArenas", "Explain",
     "Simulate", "Play", "GraphClasses", "SweepCell", "Draw", "Resolve"], "query")


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guarded")
    (folder / "tokens").write_text(TOKENS)
    server = Server(folder / "log", "--tokens", folder / "tokens", "--log-level=debug")
    yield server
    server.stop()
    assert "secret" not in server.log()


@pytest.mark.parametrize("method", list(METHODS))
def test_every_rpc_checks_the_token_and_the_role(guarded, method):
    def code(metadata):
        # On the wire, any kind of call is a stream; this one has one empty request.
        call = guarded.channel.stream_stream(f"/ringsynth.v1.RingSynth/{method}")
        stream = call(iter([b""]), metadata=metadata)
        try:
            list(stream)
        except grpc.RpcError:
            pass
        return stream.code().name

    for metadata in ([], bearer("nobody"), bearer("admin-"), [("authorization", "Bearer ")],
                     [("authorization", "secret-of-admin")]):
        assert code(metadata) == "UNAUTHENTICATED"
    weakest = ROLES.index(WEAKEST_ROLE.get(method, "solve"))
    for role in ROLES[:weakest]:
        assert code(bearer(role)) == "PERMISSION_DENIED"
    for role in ROLES[weakest:]:
        assert code(bearer(role)) in ("OK", "INVALID_ARGUMENT")


def test_a_query_token_starts_no_solve(guarded):
    synthesize = SynthesizeRequest(problem=problem(4, 2001))
    hard = NextMoveRequest(problem=problem(4, 2000001), view=View(gaps=[0, 0, 0, 1999997]))
    small = NextMoveRequest(problem=problem(4, 9), view=View(gaps=[0, 0, 0, 5]))
    for call, request in ((guarded.stub.Synthesize, synthesize), (guarded.stub.NextMove, hard)):
        code, message = refusal(call, request, metadata=bearer("query"))
        assert code == "PERMISSION_DENIED" and "role solve" in message
    assert guarded.stub.NextMove(small, metadata=bearer("query")).cost == 14
    assert "solving k4" not in guarded.log().replace("PERMISSION_DENIED: solving", "")

    guarded.cli("synth", "-k4", "-n9", env={"RINGSYNTH_TOKEN": "secret-of-solve"})
    assert guarded.json("synth", "-k4", "-n9", env={"RINGSYNTH_TOKEN": "secret-of-query"})["cached"]


def test_health_needs_no_token_and_a_bad_token_is_no_crash(guarded):
    assert guarded.cli("health").stdout == "serving\n"
    assert "needs a token" in guarded.cli("arenas", code=3).stderr
    assert "ASCII" in guarded.cli("arenas", env={"RINGSYNTH_TOKEN": "a\nb"}, code=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_tokens_reload_and_a_bad_file_keeps_the_old(start_server, tmp_path, encoding):
    tokens, mine = tmp_path / "tokens", tmp_path / "mine"
    tokens.write_text("query first")
    mine.write_text("second\r\n", encoding="utf-8-sig")
    server = start_server("--tokens", tokens)
    server.cli("arenas", "--token-file", mine, code=3)
    for content, logged in (("# Lab\r\n\r\nQuery\tsecond  # robots\r\n", "reloaded"),
                            ("query third\nhunter2 admin", "line 2")):
        tokens.write_text(content, encoding=encoding)
        server.process.send_signal(signal.SIGHUP)
        eventually(lambda: logged in server.log())
        server.cli("arenas", "--token-file", mine)
        server.cli("arenas", env={"RINGSYNTH_TOKEN": "first"}, code=3)
    assert "hunter2" not in server.log()
    replace(tokens, "query fourth")
    eventually(lambda: server.log().count("reloaded") == 2)
    server.cli("arenas", env={"RINGSYNTH_TOKEN": "fourth"})


def test_tls_and_its_reload(start_server, tmp_path):
    for version in ("old", "new"):
        (tmp_path / version).mkdir()
        certify(tmp_path / version, "tls")
    live = tmp_path / "live"
    live.symlink_to("old")
    server = start_server("--tls-cert", live / "tls.crt", "--tls-key", live / "tls.key")

    def trusts(version):
        return server.cli("health", "--ca", tmp_path / version / "tls.crt",
                          code=None).returncode == 0

    assert trusts("old") and not trusts("new")
    server.cli("health", code=3)
    (tmp_path / "next").symlink_to("new")
    os.replace(tmp_path / "next", live)
    eventually(lambda: trusts("new"))
    assert not trusts("old")


def test_mutual_tls_and_the_plain_port_for_probes(start_server, tmp_path):
    crt, key = certify(tmp_path, "server")
    robot, stranger = certify(tmp_path, "robot"), certify(tmp_path, "stranger")
    server = start_server("--tls-cert", crt, "--tls-key", key, "--tls-client-ca", robot[0],
                          "--health-listen=127.0.0.1:0")
    server.cli("arenas", "--ca", crt, "--cert", robot[0], "--key", robot[1])
    server.cli("health", "--ca", crt, "--cert", stranger[0], "--key", stranger[1], code=3)
    server.cli("health", "--ca", crt, code=3)

    with Client(server.address, tls=Tls(*(path.read_bytes() for path in (crt, *robot)))) as client:
        assert client.next_move(Problem(3, 10), [1, 2, 4]).cost == 5
    probes = server.log().split("health at ")[1].split()[0]
    assert run(CLI, "health", "--server", probes).stdout == "serving\n"
    with Client(probes) as client, pytest.raises(RingSynthError, match="UNIMPLEMENTED"):
        client.next_move(Problem(3, 10), [1, 2, 4])


def test_unusable_tls_files_stop_the_start(tmp_path):
    (crt, key), (_, other_key) = certify(tmp_path, "a"), certify(tmp_path, "b")
    for flags, expected in (
            (["--tls-cert", tmp_path / "none", "--tls-key", key], "No such file"),
            (["--tls-cert", crt, "--tls-key", other_key], "--tls-key"),
            (["--tls-cert", crt, "--tls-key", key, "--tls-client-ca", key], "--tls-client-ca"),
            (["--tls-client-ca", crt], "needs both")):
        assert expected in run(DAEMON, "--listen=127.0.0.1:0", *flags, code=2).stderr


def test_beyond_loopback_needs_tls_and_authentication_or_the_flag(tmp_path):
    crt, key = certify(tmp_path, "a")
    (tmp_path / "tokens").write_text(TOKENS)
    tls, tokens = ["--tls-cert", crt, "--tls-key", key], ["--tokens", tmp_path / "tokens"]
    # The preload fails after the guard and before any port is opened.
    wide = [DAEMON, "--listen=0.0.0.0:0", "--preload=k4-n9", "--memory-budget=0"]
    for flags in ([], tls, tokens):
        assert "--allow-insecure" in run(*wide, *flags, code=2).stderr
    for flags in (["--allow-insecure"], tls + tokens, tls + ["--tls-client-ca", crt]):
        assert "--preload k4-n9" in run(*wide, *flags, code=3).stderr

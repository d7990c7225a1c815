"""What an operator can tell from the log and the metrics."""

import json
import re

import pytest

from harness import DAEMON, problem, refusal, run
from ringsynth.v1.model_pb2 import View
from ringsynth.v1.strategy_pb2 import NextMoveRequest

BAD_LOOK = NextMoveRequest(problem=problem(3, 10, "ssync"), view=View(gaps=[1, 1, 1]))


def test_the_start_line_says_that_anyone_may_call(server):
    assert "TLS: off; authentication: none, so every caller is an admin" in server.log()


def test_a_calls_line_has_fields_and_the_tokens_name(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query hush1 name=Zoë's # lab\nquery hush2 # name=x\n"
                                     "query name=hush3\n")
    server = start_server("--tokens", tmp_path / "tokens", "--log-format=json")
    assert "authentication: tokens" in server.log()

    def logged(call, request, token):
        refusal(call, request, metadata=[("authorization", "Bearer " + token)])
        line = json.loads(server.log().splitlines()[-1])
        assert re.fullmatch(r"ipv4:127\.0\.0\.1:\d+", line["peer"])
        return [line.get(field) for field in ("method", "code", "problem", "token_name")]

    key = "k3-n10-ssync-moves"
    assert logged(server.stub.NextMove, BAD_LOOK, "hush1") == [
        "NextMove", "INVALID_ARGUMENT", key, "Zoë's"]
    assert logged(server.stub.StreamNextMove, iter([BAD_LOOK]), "hush2") == [
        "StreamNextMove", "INVALID_ARGUMENT", key, None]
    assert logged(server.stub.NextMove, NextMoveRequest(), "name=hush3") == [
        "NextMove", "INVALID_ARGUMENT", None, None]
    assert logged(server.stub.NextMove, BAD_LOOK, "hush4") == [
        "NextMove", "UNAUTHENTICATED", key, None]
    assert "hush" not in server.log()


@pytest.mark.parametrize("line", ["query hush hush", "query hush name=", "query name=a hush",
                                  "query hush name=a hush"])
def test_a_stray_word_is_never_taken_for_a_name(tmp_path, line):
    (tmp_path / "tokens").write_text(line)
    error = run(DAEMON, "--listen=127.0.0.1:0", "--tokens", tmp_path / "tokens", code=2).stderr
    assert "line 1" in error and "name=NAME" in error and "hush" not in error.split("line 1")[1]


def test_evictions_are_logged(start_server):
    server = start_server("--memory-budget=1000KiB", "--threads=1", "--metrics-listen=127.0.0.1:0")
    for nodes in range(150, 250, 2):
        server.cli("synth", "-k4", "-n", nodes)
        if evictions := server.metric("ringsynth_evictions_total"):
            break
    assert re.findall(r"evicted (\d+) arenas? from memory to make room for (\S+)",
                      server.log()) == [(f"{evictions:.0f}", f"k4-n{nodes}-fsync-moves")]
    server.cli("arenas", "--evict", "-k4", "-n", nodes)
    assert re.search(f"EvictArena from .* for k4-n{nodes}-fsync-moves .*: OK", server.log())


def test_metrics_give_the_version(start_server):
    server = start_server("--metrics-listen=127.0.0.1:0")
    version = run(DAEMON, "--version").stdout.split()[1]
    assert server.metric(f'ringsynth_build_info{{version="{version}"}}') == 1
    assert "certificate" not in server.metrics_text()

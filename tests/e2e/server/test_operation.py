"""Settings, logs, metrics, health, reflection and shutdown."""

import importlib
import json
import queue
import signal
import subprocess
import time

import grpc
import pytest
from google.protobuf.descriptor_pb2 import FileDescriptorProto

from harness import (CHANNEL_OPTIONS, DAEMON, SLOW, UNPACKED, environment, eventually, problem,
                     refusal, run)
from ringsynth.v1.model_pb2 import View
from ringsynth.v1.ringsynth_pb2_grpc import RingSynthStub
from ringsynth.v1.strategy_pb2 import NextMoveRequest, SynthesizeRequest

LOOK = NextMoveRequest(problem=problem(3, 10), view=View(gaps=[1, 2, 4]))


def test_flags_win_over_their_variables(start_server):
    def budget(*flags):
        server = start_server(*flags, env={"RINGSYNTH_MEMORY_BUDGET": "3MiB"})
        return server.json("arenas")["memory_budget_bytes"]

    assert (budget(), budget("--memory-budget", "5MiB")) == (3 << 20, 5 << 20)
    assert "127.0.0.1:50051" in run(DAEMON, "--help").stdout


@pytest.mark.parametrize("flag, expected", [
    ("--memory-budget=lots", '--memory-budget: "lots" is not a size'),
    ("--threads=0", "from 1 to 1024"),
    ("--listen=50051", "HOST:PORT"),
    ("--listen=127.0.0.1:65536", "65535"),
    ("--listen=unix:/" + "x" * 107, "1 to 107"),
    ("--preload=k3", "as in k3-n10"),
    ("--log-format=xml", "text, json"),
    ("--tokens=/dev/null", "holds no token"),
    ("--cache", "is not an option"),
    ("--cache-dir", "needs a value"),
])
def test_bad_settings_stop_the_start(flag, expected):
    assert expected in run(DAEMON, "--listen=127.0.0.1:0", flag, code=2).stderr


def test_a_taken_address_stops_the_start(start_server, tmp_path):
    taken = start_server().address
    for flag in (f"--listen={taken}", f"--listen={taken.replace('127.0.0.1', 'localhost')}",
                 f"--metrics-listen={taken}", f"--health-listen={taken}"):
        assert "cannot listen" in run(DAEMON, "--listen=127.0.0.1:0", flag, code=3).stderr

    socket = f"--listen=unix:{tmp_path}/api"
    first = start_server(socket)
    assert "in use" in run(DAEMON, socket, code=3).stderr
    first.cli("health")
    first.stop(signal.SIGKILL)
    start_server(socket).cli("health")
    assert "not a socket" in run(DAEMON, f"--listen=unix:{first.log_path}", code=2).stderr


@pytest.mark.parametrize("log_format", ["text", "json"])
def test_a_users_text_cannot_forge_a_log_line(start_server, log_format):
    server = start_server("--log-format", log_format)
    forged = NextMoveRequest(problem=LOOK.problem, strategy_id='"}\n{} forged \x1b[2J \u202e')
    assert refusal(server.stub.NextMove, forged)[0] == "FAILED_PRECONDITION"
    [line] = [line for line in server.log().splitlines() if "forged" in line]
    assert "NextMove" in line and line.isascii() and line.isprintable()
    if log_format == "json":
        assert all(list(json.loads(line))[:3] == ["time", "level", "message"]
                   for line in server.log().splitlines())


def test_metrics_count_and_pass_promtool(start_server, tmp_path):
    server = start_server("--metrics-listen=127.0.0.1:0", "--cache-dir", tmp_path)
    server.stub.NextMove(LOOK)
    refusal(server.stub.NextMove, NextMoveRequest())
    server.cli("synth", "-k4", "-n9")
    assert server.metric('ringsynth_calls_total{code="OK",method="NextMove"}') == 1
    assert server.metric('ringsynth_calls_total{code="INVALID_ARGUMENT",method="NextMove"}') == 1
    assert server.metric("ringsynth_solves_total") == 1
    assert server.metric("ringsynth_memory_used_bytes") > 0
    run(UNPACKED / "bin/promtool", "check", "metrics", input=server.metrics_text())


def standard(tmp_path, monkeypatch, folder, name):
    """The messages of one of gRPC's own protocols."""
    source = f"/usr/share/grpc-proto/grpc/{folder}"
    run("protoc", "-I", source, f"--python_out={tmp_path}", f"{source}/{name}.proto")
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module(name + "_pb2")


def test_standard_health(server, tmp_path, monkeypatch):
    health = standard(tmp_path, monkeypatch, "health/v1", "health")
    check = server.channel.unary_unary("/grpc.health.v1.Health/Check")
    for service in ("", "ringsynth.v1.RingSynth"):
        reply = check(health.HealthCheckRequest(service=service).SerializeToString())
        assert health.HealthCheckResponse.FromString(reply).status == 1


def test_reflection_describes_every_service_that_it_lists(server, tmp_path, monkeypatch):
    reflection = standard(tmp_path, monkeypatch, "reflection/v1alpha", "reflection")
    call = server.channel.stream_stream(
        "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
        reflection.ServerReflectionRequest.SerializeToString,
        reflection.ServerReflectionResponse.FromString)

    def ask(**request):
        return next(call(iter([reflection.ServerReflectionRequest(**request)])))

    names = [service.name for service in ask(list_services="*").list_services_response.service]
    assert {"grpc.health.v1.Health", "ringsynth.v1.RingSynth"} <= set(names)
    for name in names:
        files = ask(file_containing_symbol=name).file_descriptor_response.file_descriptor_proto
        assert files, name
        file = FileDescriptorProto.FromString(files[0])
        assert name == f"{file.package}.{file.service[0].name}"
        assert file.service[0].method


def test_sigterm_fails_health_keeps_serving_and_then_ends_every_call(start_server):
    server = start_server("--drain-delay=10m", "--shutdown-grace=0.3", "--threads=1")
    looks = queue.Queue()
    idle_stream = server.stub.StreamNextMove(iter(looks.get, None))
    looks.put(LOOK)
    next(idle_stream)
    solve = server.stub.Synthesize(SynthesizeRequest(problem=SLOW))
    next(solve)

    server.process.terminate()
    eventually(lambda: server.cli("health", code=None).returncode == 3)
    assert server.json("move", "-k4", "-n9", "--view=0,0,0,5")["cost"] == 14
    server.process.terminate()
    assert refusal(lambda: solve)[0] == "UNAVAILABLE"
    assert server.process.wait(60) == 0
    assert refusal(lambda: idle_stream)[0] in ("UNAVAILABLE", "CANCELLED")
    looks.put(None)


def test_the_exit_is_clean_after_a_write_that_blocked(start_server, tmp_path):
    server = start_server(f"--listen=unix:{tmp_path}/api")
    server.cli("export", "-k6", "-n40")
    server.process.terminate()
    assert server.process.wait(60) == 0  # Not the alarm that ends a stuck shutdown.


def test_sigterm_ends_a_preload():
    with subprocess.Popen([DAEMON, "--listen=127.0.0.1:0", "--preload=k12-n39-ssync"],
                          stderr=subprocess.PIPE, text=True, env=environment()) as daemon:
        assert "solving" in daemon.stderr.readline()
        daemon.terminate()
        assert "listening" not in daemon.stderr.read()
    assert daemon.returncode == 0


def test_frequent_pings_do_not_cost_a_quiet_stream(server):
    def slow_robot():
        yield LOOK
        time.sleep(4.5)  # By default the third ping without data ends the connection.
        yield LOOK

    pings = [("grpc.keepalive_time_ms", 1000), ("grpc.http2.max_pings_without_data", 0)]
    with grpc.insecure_channel(server.address, CHANNEL_OPTIONS + pings) as channel:
        assert len(list(RingSynthStub(channel).StreamNextMove(slow_robot()))) == 2

"""The command line itself: errors, help, output and the private server."""

import json
import os
import pty
import signal
import subprocess

import pytest

from harness import CLI, environment, eventually, run

SLOW_FLAGS = ["-k12", "-n39", "--scheduler=ssync"]


@pytest.mark.parametrize("line, expected", [
    ("move -k3 -n10 --view 1,2,3", ["view", "(1, 2, 3)", "must sum to 7"]),
    ("move -k3 -n10 --view 1,1,1,3", ["view", "4 gaps", "k = 3"]),
    ("move -k3 -n10 --view 1,2,99999999999999999999", ["--view", "99999999999999999999"]),
    ("move -k3 -n4 --occupancy 0,1,1,1", ["occupancy", "asker's own node"]),
    ("move -k3 -n10", ["--view", "--occupancy"]),
    ("synth -k3 -n10 --scheduler eager", ["--scheduler", "eager", "fsync, ssync, async"]),
    ("synth -k3 -n10 --scheduler ssync --objective rounds", ["objective", "rounds", "fsync"]),
    ("synth -k4294967299 -n10", ["robots", "4294967299", "1 to 1000"]),
    ("synth -k3 -n2", ["nodes", "from 3"]),
    ("synth -k3 -n10 --start 1,2", ["starts.list[0]", "2 gaps"]),
    ("synth -k3", ["-n 10"]),
    ("synth -k3 -k4 -n10", ["twice"]),
    ("synth -k3 -n10 --sched ssync", ["--sched", "not an option"]),
    ("synth -k3 -n10 --timeout soon", ["--timeout", "soon"]),
    ("move -k3 -n10 --view 1 2 4", ["needs quotes"]),
    ("export -k3 -n10 --format xml", ["--format", "xml", "jsonl, csv"]),
    ("solve", ["solve", "synth, move"]),
])
def test_bad_input_is_named(server, line, expected):
    result = server.cli(*line.split(), code=2)
    assert result.stdout == ""
    for part in expected:
        assert part in result.stderr


def test_a_problem_that_is_too_large_is_refused(start_server):
    server = start_server("--memory-budget=4MiB")
    error = server.cli("synth", "-k8", "-n64", code=3).stderr
    assert "83,148,033 classes" in error and "4 MiB" in error
    assert "about 1.2e6423 classes" in server.cli("export", "-k1000", "-n1000000000", code=3).stderr
    error = server.cli("move", "-k4", "-n1000001", "--view", "0,0,0,999997", code=3).stderr
    assert "undecided" in error and "--max-classes" in error
    assert server.json("synth", "-k4", "-n9")["classes"] == 35


def test_no_answer_is_exit_code_3(server, tmp_path):
    assert "--timeout" in server.cli("synth", *SLOW_FLAGS, "--timeout=0.1", code=3).stderr
    assert "k3-n9-fsync-moves-s1" in server.cli(
        "move", "-k3", "-n9", "--view=1,2,3", "--strategy-id=other", code=3).stderr
    assert "no answer from unix:" in run(
        CLI, "arenas", env={"RINGSYNTH_SERVER": f"unix:{tmp_path}/nobody"}, code=3).stderr


def test_every_command_has_help_with_examples():
    overview = run(CLI, "--help").stdout
    commands = [line.split()[0] for line in
                overview.split("Commands:\n")[1].split("\n\n")[0].splitlines()]
    assert {"synth", "move", "export", "arenas", "health"} <= set(commands)
    for command in commands:
        text = run(CLI, command, "--help").stdout
        assert f"Examples:\n  ringsynth {command}" in text
        assert text == run(CLI, "help", command).stdout


def test_a_failure_keeps_the_old_output_file(server, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("precious")
    server.cli("export", "-k20", "-n900", "-o", table, code=3)
    assert (list(tmp_path.iterdir()), table.read_text()) == ([table], "precious")
    server.cli("export", "-k3", "-n5", "--format=csv", "-o", table)
    assert len(table.read_text().splitlines()) == 6
    assert "No space left" in server.cli("export", "-k3", "-n5", "-o", "/dev/full", code=3).stderr


def test_a_proxy_variable_does_not_capture_the_connection(server):
    assert server.cli("health", env={"grpc_proxy": f"http://{server.address}"}
                      ).stdout == "serving\n"


def test_progress_is_drawn_on_a_terminal_only(start_server):
    server = start_server()
    screen, terminal = pty.openpty()
    with subprocess.Popen([CLI, "synth", *SLOW_FLAGS, "--server", server.address],
                          stderr=terminal, env=environment(TERM="xterm")) as process:
        os.close(terminal)
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 4096)
        process.kill()
    os.close(screen)
    assert b"\r\x1b[Kclasses [" in shown
    assert server.cli("synth", "-k6", "-n61").stderr == ""


def test_the_private_server_caches_across_commands(tmp_path):
    def cached(**env):
        result = run(CLI, "synth", "-k4", "-n9", "--json", env=env)
        assert result.stderr == ""
        return json.loads(result.stdout)["cached"]

    assert not cached(XDG_CACHE_HOME=tmp_path, RINGSYNTH_TOKENS="of a shared server")
    assert cached(RINGSYNTH_CACHE_DIR=tmp_path / "ringsynth")


def test_the_private_server_dies_with_its_client_and_leaves_nothing(tmp_path):
    sockets = tmp_path / "run"
    sockets.mkdir()
    env = environment(RINGSYNTH_CACHE_DIR=tmp_path, XDG_RUNTIME_DIR=sockets,
                      RINGSYNTH_LOG_LEVEL="info")
    with subprocess.Popen([CLI, "synth", *SLOW_FLAGS], env=env, stderr=subprocess.PIPE) as client:
        assert any(b"solving" in line for line in client.stderr)
        client.send_signal(signal.SIGKILL)
        # The server shares the pipe, which ends only when both are gone.
        assert b"solved" not in client.stderr.read()
    eventually(lambda: not list(sockets.iterdir()))

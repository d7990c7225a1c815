"""ringsynth web."""

import json
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from harness import CLI, environment, eventually, run
from over_http import MOVE, Port


@pytest.fixture
def web(tmp_path):
    """Starts the command in a process group of its own, as a shell would."""
    started = []

    def start(*flags, **variables):
        started.append(subprocess.Popen(
            [CLI, "web", *flags], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            env=environment(RINGSYNTH_CACHE_DIR=tmp_path, **variables), start_new_session=True))
        return started[-1], started[-1].stdout.readline()

    yield start
    for process in started:
        process.kill()
        process.communicate()


def server_of(process):
    return int(run("pgrep", "-P", process.pid).stdout)


def test_only_the_link_opens_it(web):
    links = [web(RINGSYNTH_HTTP_LISTEN="0.0.0.0:0", RINGSYNTH_HTTP_HOST="lab") for _ in range(2)]
    (url, token), (_, other_token) = (
        re.fullmatch(r"(http://127\.0\.0\.1:\d+/)#token=([0-9a-f]{32})\n", link).groups()
        for _, link in links)
    assert Port(url).request("GET", "/").status == 200
    assert Port(url).request("GET", "/", headers={"Host": "lab"}).status == 403
    assert Port(url, token).unary("NextMove", MOVE)[1]["cost"] == "5"
    assert Port(url, token).stream("Synthesize", {"problem": MOVE["problem"]})[1] is None
    for wrong in (None, other_token):
        assert Port(url, wrong).unary("NextMove", MOVE)[0] == 401
    assert token not in Path(f"/proc/{server_of(links[0][0])}/cmdline").read_text()


@pytest.mark.parametrize("stop, code", [
    (lambda process: os.killpg(process.pid, signal.SIGINT), 0),
    (lambda process: process.terminate(), 0),
    (lambda process: process.kill(), -signal.SIGKILL),
    (lambda process: os.kill(server_of(process), signal.SIGKILL), 3)])
def test_the_command_and_its_server_end_together(web, stop, code):
    process, printed = web("--json")
    about = json.loads(printed)
    assert about["link"] == f"{about['url']}#token={about['token']}"
    assert not Port(about["url"]).is_closed()
    stop(process)
    assert process.wait(60) == code
    eventually(Port(about["url"]).is_closed)
    assert ("server failed" in process.stderr.read()) == (code == 3)


def test_a_chosen_port(web):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        number = taken.getsockname()[1]
        process, printed = web(f"--port={number}")
        assert (process.wait(60), printed) == (3, "")
        assert "Address already in use" in process.stderr.read()
    assert web(f"--port={number}")[1].startswith(f"http://127.0.0.1:{number}/#")


def test_what_it_cannot_do_is_refused(server, tmp_path):
    assert "--http-listen" in server.cli("web", code=2).stderr
    assert "--port" in run(CLI, "web", "--port=65536", code=2).stderr
    assert "redirect" in run(CLI, "web", "-o", tmp_path / "link", code=2).stderr


def test_other_commands_open_no_port(tmp_path):
    run(CLI, "arenas", env={"RINGSYNTH_HTTP_LISTEN": "no address", "RINGSYNTH_CACHE_DIR": tmp_path})

"""Every way to write a controller gives the CLI's answers."""

import json
import re
import shutil
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from algorithms import PAPER
from fleet import (CPP_CONTROLLER, PYTHON_CONTROLLER, Controller, compiled, node_client,
                   positions_of, view_of)
from harness import BUILD, ROOT, run
from over_http import LISTEN, Port
from ringsynth import Client, Move, Problem, RingSynthError
from ringsynth.v1 import ringsynth_pb2_grpc
from ringsynth.v1.model_pb2 import MOVE_STAY
from ringsynth.v1.strategy_pb2 import NextMoveResponse

MIRRORED = {"forward": "backward", "backward": "forward"}


@pytest.fixture(scope="module", ids=str,
                params=[(4, 9, "ssync"), (6, 8, "fsync"), (3, 130, "fsync"), (4, 11, "async")])
def exam(server, request):
    """A problem, every view of it as lines, and the CLI's answer to each."""
    robots, nodes, scheduler = request.param
    flags = ["-k", robots, "-n", nodes, "--scheduler", scheduler]
    answers = {}
    for row in map(json.loads, server.cli("export", *flags).stdout.splitlines()):
        for robot, move in enumerate(row["moves"]):
            for facing, seen in ((1, move), (-1, MIRRORED.get(move, move))):
                view = view_of(positions_of(row["gaps"]), robot, facing, nodes)
                cost = "-" if row["cost"] is None else row["cost"]
                answers[" ".join(map(str, view))] = f"{seen} {cost}"
    for view in list(answers)[::len(answers) // 5]:
        assert server.json("move", *flags, "--view", view)["move"] == answers[view].split()[0]
    return request.param, "\n".join(answers) + "\n", list(answers.values())


@pytest.fixture(scope="module")
def pip_installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pip")
    for part in ("proto", "client/python"):
        shutil.copytree(ROOT / part, folder / part)
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps",
        "--target", folder / "site", folder / "client/python")
    assert (folder / "site/ringsynth/py.typed").exists()
    return folder / "site"


@pytest.mark.parametrize("language", ["c++", "python", "node"])
def test_remote_controllers(server, exam, language, pip_installed):
    program = {"c++": CPP_CONTROLLER, "python": PYTHON_CONTROLLER, "node": node_client()}[language]
    problem, views, expected = exam
    views, expected = views.splitlines(keepends=True)[:1000], expected[:1000]
    assert run(*program, server.address, *problem, input="".join(views),
               env={"PYTHONPATH": pip_installed}).stdout.splitlines() == expected


def test_the_c_header(server, exam, tmp_path):
    (robots, nodes, scheduler), views, expected = exam
    server.cli("export", "-k", robots, "-n", nodes, "--scheduler", scheduler, "--format=c",
               "-o", tmp_path / "strategy.h")
    compiled("offline_robot.c", tmp_path)
    assert run(tmp_path / "robot", input=views).stdout.splitlines() == expected
    bad = f"\n0\n-1 {nodes - 1}\n2147483647 -2147483648\n{'0 ' * 20}0\n"
    assert run(tmp_path / "robot", input=bad).stdout == "bad-view -\n" * 5


def test_a_header_has_a_limit(server):
    result = server.cli("export", "-k6", "-n100", "--format=c", code=3)
    assert result.stdout == "" and "limit for a C header" in result.stderr


def test_the_python_interface(server):
    with Client(server.address) as client:
        problem = Problem(3, 9)
        answer = client.next_move(problem, occupancy=[1, 0, 1, 0, 0, 1, 0, 0, 0])
        lost = client.next_move(problem, [2, 2, 2])
        assert (answer.move, answer.cost, lost.cost) == (Move.FORWARD, 5, None)
        assert client.next_moves(problem, [[1, 2, 3], [2, 2, 2]]) == [answer, lost]
        with pytest.raises(RingSynthError, match="INVALID_ARGUMENT.*must sum to 6"):
            client.next_move(problem, [1, 1, 1])
        seen = []
        with pytest.raises(RingSynthError, match="DEADLINE_EXCEEDED"):
            client.synthesize(Problem(12, 39, "ssync"), timeout=0.5, progress=seen.append)
        assert seen


@pytest.mark.parametrize("program", [CPP_CONTROLLER, PYTHON_CONTROLLER], ids=["c++", "python"])
def test_a_controller_rides_out_a_restart(start_server, tmp_path, program):
    listen = f"--listen=unix:{tmp_path}/api"
    server = start_server(listen)
    with Controller(program, server.address, 3, 10) as robot:
        assert robot([1, 2, 4]) == ("forward", 5)
        server.stop(signal.SIGKILL)
        restart = threading.Timer(0.3, start_server, [listen])
        restart.start()
        assert robot([4, 2, 1]) == ("backward", 5)
        restart.join()


@pytest.mark.parametrize("program", [CPP_CONTROLLER, PYTHON_CONTROLLER], ids=["c++", "python"])
def test_a_controller_pins_its_first_strategy(program):
    pins = []

    class ChangesItsMind(ringsynth_pb2_grpc.RingSynthServicer):
        def NextMove(self, request, context):
            pins.append(request.strategy_id)
            return NextMoveResponse(move=MOVE_STAY, strategy_id=f"strategy-{len(pins)}")

    mock = grpc.server(ThreadPoolExecutor(1))
    ringsynth_pb2_grpc.add_RingSynthServicer_to_server(ChangesItsMind(), mock)
    port = mock.add_insecure_port("127.0.0.1:0")
    mock.start()
    result = run(*program, f"127.0.0.1:{port}", 3, 10, "fsync", input="9\n9\n", code=1,
                 env={"PYTHONPATH": BUILD / "python"})
    mock.stop(0)
    assert pins == ["", "strategy-1"]
    assert "FAILED_PRECONDITION" in result.stderr


def test_the_manuals_connect_client_verifies_a_file(start_server):
    page = (ROOT / "docs/developers/clients.md").read_text()
    [snippet] = re.findall(r"```js\n(.*?)```", page, re.S)
    node_client()
    script = """
        import { readFileSync } from "node:fs";
        import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
        import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
        import { createClient } from "@connectrpc/connect";
        import { createConnectTransport } from "@connectrpc/connect-node";
        const [baseUrl, api, rules] = process.argv.slice(1);
        const RingSynth = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(api)))
            .getService("ringsynth.v1.RingSynth");
        const content = readFileSync(rules);
    """ + snippet + """
        for await (const { text } of client.exportPromelaWhole(request)) console.log(text);"""
    printed = run("node", "--input-type=module", "-e", script, Port.of(start_server(*LISTEN)).url,
                  BUILD / "python/ringsynth/v1/api.binpb", PAPER, cwd=BUILD / "node").stdout
    assert printed.startswith("gatherable starts 6n\n") and "proctype" in printed

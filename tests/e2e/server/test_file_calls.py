"""Draw and ExportFile give the CLI's bytes, and Draw survives whatever it is sent."""

import random

import grpc
import pytest
from google.protobuf.descriptor import FieldDescriptor

from harness import ROOT, problem, refusal
from ringsynth.v1.explain_pb2 import ExplainRequest, SimulateRequest
from ringsynth.v1.files_pb2 import DrawRequest, ExportFileRequest
from ringsynth.v1.model_pb2 import Problem
from ringsynth.v1.run_pb2 import Run
from ringsynth.v1.sweep_pb2 import SweepCellRequest

RULES = ROOT / "client/examples/rules"
PATROL = Problem(robots=2, nodes=9, task="TASK_PERPETUAL", visibility=1, colours=2,
                 starts={"list": [{"gaps": [0, 7], "lights": "ab"}]})
PATROL_FLAGS = "--task perpetual --visibility 1 --colours 2 --start 0,7:ab"
EXTENSIONS = {"svg": "svg", "tikz": "tex", "html": "html", "text": "txt"}


def whole(pieces):
    return "".join(piece.text for piece in pieces)


@pytest.mark.parametrize("asked, flags, formats", [
    (problem(4, 9, "ssync"), "-k4 -n9 --scheduler ssync", "jsonl csv c pgsolver dot tiga"),
    (Problem(robots=5, nodes=40), "-k5 -n40", "jsonl"),
    (problem(3, 6, objective="rounds"), "-k3 -n6 --objective rounds", "dot"),
    (problem(4, 7, "async"), "-k4 -n7 --scheduler async", "jsonl csv c dimacs"),
    (Problem(robots=50, nodes=900, method="METHOD_TABLE_FREE"), "-k50 -n900 --method table-free",
     "c"),
    (Problem(robots=3, nodes=6, starts={"kind": "KIND_ALL"}), "-k3 -n6 --start all", "dimacs"),
    (PATROL, PATROL_FLAGS, "jsonl csv c rules")], ids=lambda value: str(value)[:20])
def test_an_export_is_the_clis(server, asked, flags, formats):
    for name in formats.split():
        pieces = list(server.stub.ExportFile(ExportFileRequest(problem=asked, format=name)))
        assert whole(pieces) == server.cli("export", *flags.split(), "--format", name).stdout != ""
        assert all(piece.ByteSize() < 1 << 19 and not piece.not_final for piece in pieces)


def test_a_partial_strategy_says_so(start_server):
    cut = start_server("--synthesis-work=1000000")
    pieces = list(cut.stub.ExportFile(
        ExportFileRequest(problem=problem(4, 17, "async"), format="c")))
    printed = cut.cli("export", "-k4", "-n17", "--scheduler=async", "--format=c", code=3)
    assert whole(pieces) == printed.stdout and printed.stdout.startswith("/* Not final")
    assert printed.stderr == f"Not final: {pieces[-1].not_final}.\n"


@pytest.mark.parametrize("fields, code, words", [
    ({"format": "xml"}, "INVALID_ARGUMENT", "pgsolver"),
    ({"format": "rules"}, "INVALID_ARGUMENT", "--format csv"),
    ({"format": "dimacs"}, "INVALID_ARGUMENT", "async"),
    ({"strategy_id": "other"}, "FAILED_PRECONDITION", "other"),
    ({"problem": problem(8, 37), "format": "c"}, "RESOURCE_EXHAUSTED", "C header")])
def test_an_export_is_refused(server, fields, code, words):
    found, message = refusal(server.stub.ExportFile,
                             ExportFileRequest(**{"problem": problem(3, 9), **fields}))
    assert found == code and words in message


def simulated(server, rules, nodes, gaps, lights=""):
    return server.stub.Simulate(SimulateRequest(
        problem={"nodes": nodes}, start={"gaps": gaps, "lights": lights},
        file={"name": "rules", "content": (RULES / rules).read_bytes()})).run


def portrait(server, asked, gaps, lights=""):
    return {"problem": asked, "explanation": server.stub.Explain(
        ExplainRequest(problem=asked, configuration={"gaps": gaps, "lights": lights}))}


@pytest.fixture(scope="module")
def subjects(server):
    """A request for each kind of picture, by the command that draws the same."""
    return {
        f"simulate {RULES}/paper.rules --config 1,2,4": DrawRequest(
            run=simulated(server, "paper.rules", 10, [1, 2, 4])),
        f"simulate {RULES}/patrol-pair.rules --config 0,3:ab": DrawRequest(
            run=simulated(server, "patrol-pair.rules", 5, [0, 3], "ab")),
        "explain --config 1,1,5": DrawRequest(portrait=portrait(server, problem(3, 10), [1, 1, 5])),
        f"explain --config 0,7:ab {PATROL_FLAGS}": DrawRequest(
            portrait=portrait(server, PATROL, [0, 7], "ab"))}


@pytest.mark.parametrize("options, flags", [
    ({}, ""),
    ({"scenes": "0,last", "columns": 1, "width": "8.5cm", "no_title": True, "no_legend": True},
     "--scenes 0,last --columns 1 --width 8.5cm --no-title --no-legend"),
    ({"layout": "space-time", "no_captions": True}, "--layout space-time --no-captions")])
def test_a_picture_is_the_clis(server, subjects, tmp_path, options, flags):
    for command, subject in subjects.items():
        server.cli(*command.split(), *flags.split(),
                   *(f"--picture={tmp_path}/p.{end}" for end in EXTENSIONS.values()))
        for name, end in EXTENSIONS.items():
            request = DrawRequest(format=name, **options)
            request.MergeFrom(subject)
            assert whole(server.stub.Draw(request)) == (tmp_path / f"p.{end}").read_text()


def idle(robots, steps, rule="", nodes=5, **fields):
    step = Run.Step(positions=[0] * robots,
                    actions=[{"move": "MOVE_STAY", "rule": rule}] if rule else [])
    return Run(**{"nodes": nodes, "start": step.positions, "steps": [step] * steps,
                  "ending": "ENDING_TRUNCATED", **fields})


LOOP = {"ending": "ENDING_LOOP", "loop_start": 0}


@pytest.mark.parametrize("request_, words", [
    (lambda: DrawRequest(run=idle(1, 100_001)), "100,001 steps; the limit is 100,000"),
    (lambda: DrawRequest(run=idle(1000, 251)), "steps times robots; the limit is 250,000"),
    (lambda: DrawRequest(run=idle(1, 1, "x" * 16_385)), "labels; the limit is 16,384"),
    (lambda: DrawRequest(run=idle(1, 2001, **LOOP)), "2,002 scenes; the limit is 2,001"),
    (lambda: DrawRequest(run=idle(1, 3000), scenes="0..last"), "3,001 scenes"),
    (lambda: DrawRequest(run=idle(1000, 20, **LOOP)), "scenes times robots; the limit is 20,000"),
    (lambda: DrawRequest(run=idle(1, 50, "x" * 11_000, **LOOP)), "captions; the limit is 500,000"),
    (lambda: DrawRequest(run=idle(1, 1), scenes="0," * 5001), "scenes is longer")])
def test_too_large_a_picture_is_refused(server, request_, words):
    code, message = refusal(server.stub.Draw, request_())
    assert code == "RESOURCE_EXHAUSTED" and words in message


def test_a_large_picture_comes_in_pieces_of_whole_characters(server):
    request = DrawRequest(run=idle(1, 45, "€" * 3000, **LOOP), format="text")
    pieces = list(server.stub.Draw(request))
    assert len(pieces) > 1 and whole(pieces).count("€") == 45 * 3000


def test_the_role_query_draws_but_exports_nothing(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query " + "q" * 20 + "\n")
    stub = start_server("--tokens", tmp_path / "tokens").stub
    token = [("authorization", "Bearer " + "q" * 20)]
    assert whole(stub.Draw(DrawRequest(run=idle(2, 300)), metadata=token)).startswith("<svg")
    assert refusal(stub.ExportFile, ExportFileRequest(problem=problem(3, 9)),
                   metadata=token)[0] == "PERMISSION_DENIED"
    cell = stub.SweepCell(SweepCellRequest(problem=problem(3, 9)), metadata=token)
    assert cell.mark == "?" and "role" in cell.reason


NUMBERS = [-2**31, -1, 0, 1, 2, 3, 4, 5, 6, 9, 31, 301, 1000, 10**9, 2**31 - 1]
TEXTS = ["", "a", "ab", "hhh", "z", "<&>\x1b\n", "0..loop", "last", "nanpt", "100pt", "2000pt"]


def spoil(message, dice):
    """Changes one field, at any depth."""
    fields = [field for field, _ in message.ListFields()]
    field = dice.choice(fields if fields and dice.random() < .7 else message.DESCRIPTOR.fields)
    value = getattr(message, field.name)
    repeated = field.label == FieldDescriptor.LABEL_REPEATED
    if dice.random() < .1:
        return message.ClearField(field.name)
    if repeated and value and dice.random() < .2:
        return value.pop() if dice.random() < .5 else value.append(value[0])
    if field.type == FieldDescriptor.TYPE_MESSAGE:
        return spoil((dice.choice(value) if value else value.add()) if repeated else value, dice)
    new = dice.choice({FieldDescriptor.TYPE_STRING: TEXTS, FieldDescriptor.TYPE_BOOL: [False, True],
                       FieldDescriptor.TYPE_DOUBLE: [float("nan"), float("inf"), -1, 1]}
                      .get(field.type, NUMBERS))
    if not repeated:
        setattr(message, field.name, new)
    elif value:
        value[dice.randrange(len(value))] = new


def test_a_spoilt_request_gets_a_picture_or_a_reason(server, subjects, rounds=800):
    cells = [server.stub.SweepCell(SweepCellRequest(problem=problem(3, n))) for n in (8, 9)]
    seeds = [*subjects.values(), DrawRequest(grid={"cells": cells}),
             DrawRequest(run=idle(2, 2, "r", 400, task="TASK_EXCLUSIVE_PERPETUAL", **LOOP,
                                  violation={"kind": "KIND_SWAP", "node": 1, "robots": [0, 1]}))]
    dice = random.Random(1)
    codes = []
    for _ in range(rounds):
        request = DrawRequest(format=dice.choice(["", "text", "html"]))
        request.MergeFrom(dice.choice(seeds))
        for _ in range(dice.randint(1, 3)):
            spoil(getattr(request, request.WhichOneof("subject") or "run")
                  if dice.random() < .8 else request, dice)
        try:
            assert "\x1b" not in whole(server.stub.Draw(request, timeout=60))
            codes.append("OK")
        except grpc.RpcError as error:
            assert error.code().name == "INVALID_ARGUMENT", request
            codes.append("refused")
    assert rounds / 10 < codes.count("OK") < rounds * .9

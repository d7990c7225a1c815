"""The main job, through the CLI and a real server."""

import csv
import io
import json
import random

import pytest

from fleet import gather, positions_of
from harness import problem, read_tsv
from ringsynth import Client, Problem
from ringsynth.v1.model_pb2 import MOVE_BACKWARD, MOVE_FORWARD, View
from ringsynth.v1.strategy_pb2 import ExportStrategyRequest, NextMoveRequest


def exported(server, *arguments):
    return [json.loads(line) for line in server.cli("export", *arguments).stdout.splitlines()]


@pytest.mark.parametrize("row", read_tsv("summaries.tsv"),
                         ids=lambda row: "-".join(list(row.values())[:4]))
def test_summary(server, row):
    flags = ["-k", row["k"], "-n", row["n"], "--scheduler", row["scheduler"],
             "--objective", row["objective"]]
    expected = [int(row[column]) for column in ("classes", "winning", "worst", "sum")]
    summary = server.json("synth", *flags)
    assert [summary[field] for field in
            ("classes", "winning_classes", "worst_cost", "total_cost")] == expected
    table = exported(server, *flags)
    costs = [line["cost"] for line in table if line["gatherable"]]
    assert [len(table), len(costs), max(costs), sum(costs)] == expected
    lost = [line["symmetry"] for line in table if not line["gatherable"]]
    periodic, edge_edge = lost.count("periodic"), lost.count("edge-edge")
    assert summary["lost"] == {"periodic": periodic, "edge_edge": edge_edge,
                               "other": len(lost) - periodic - edge_edge}


@pytest.mark.parametrize("scheduler", ["fsync", "ssync"])
def test_table_in_both_formats(server, scheduler):
    flags = ["-k4", "-n9", "--scheduler", scheduler]
    table = exported(server, *flags)
    assert [{"gaps": ",".join(map(str, line["gaps"])), "symmetry": line["symmetry"],
             "moves": "-" if line["cost"] is None else str(line["cost"])}
            for line in table] == read_tsv(f"k4-n9-{scheduler}.tsv")
    text = server.cli("export", *flags, "--format", "CSV").stdout
    assert list(csv.DictReader(io.StringIO(text))) == [
        {"gaps": str(tuple(line["gaps"])), "symmetry": line["symmetry"],
         "gatherable": json.dumps(line["gatherable"]),
         "cost": "" if line["cost"] is None else str(line["cost"]),
         "moves": " ".join(line["moves"])}
        | ({"made_for": line.get("made_for", "")} if scheduler == "ssync" else {})
        for line in table]


def test_a_table_far_beyond_the_message_limit_is_exported(server):
    chunks = list(server.stub.ExportStrategy(ExportStrategyRequest(problem=problem(6, 50))))
    assert sum(chunk.ByteSize() for chunk in chunks) > 4 << 20
    assert sum(len(chunk.rows) for chunk in chunks) == chunks[0].classes


def test_summary_for_a_person(server):
    text = server.cli("synth", "-k4", "-n12", "--scheduler=SSYNC").stdout
    words = [line.split()[:2] for line in text.splitlines()]
    for line in (["Won", "57"], ["Lost", "15"], ["periodic", "4"], ["edge-edge", "9"],
                 ["other", "2"]):
        assert line in words
    assert "takes 11 moves" in text


def test_starts_decide_the_exit_code(server):
    flags = ["synth", "-k4", "-n9", "--scheduler", "ssync", "--start", "5,0,0,0"]
    assert server.json(*flags)["starts"][0]["cost"] == 14
    lost = server.json(*flags, "--start", "(\u22121, 0, \u22121, 7)", code=1)["starts"][1]
    assert (lost["gatherable"], lost["cost"]) == (False, None)


def test_moves_are_in_the_askers_frame(server):
    def move(*flags):
        return server.json("move", "-k3", "-n10", *flags)

    answer = move("--view", "1,2,4")
    assert answer.pop("conclusion")["costs"] == "least"
    assert answer == {"move": "forward", "gatherable": True, "cost": 5, "ways": [],
                      "outlook": "gathers", "light": "", "reached": None,
                      "strategy_id": "k3-n10-fsync-moves-s1"}
    assert move("--occupancy", "1,0,1,0,0,1,0,0,0,0") == move("--view", "[1 2 4]")
    assert move("--view", "4,2,1")["move"] == "backward"
    assert move("--view", "4,-1,4")["move"] == "either"
    assert move("--view", "4,4")["move"] == "stay"
    assert move("--view", "9")["cost"] == 0


def test_a_lost_class_is_an_answer(server):
    answer = server.json("move", "-k3", "-n9", "--view", "2,2,2")
    assert (answer["move"], answer["gatherable"], answer["cost"]) == ("stay", False, None)


def test_a_stream_answers_in_order_across_problems(server):
    requests = [NextMoveRequest(problem=problem(3, 10), view=View(gaps=[1, 2, 4])),
                NextMoveRequest(problem=problem(4, 9), view=View(gaps=[5, 0, 0, 0])),
                NextMoveRequest(problem=problem(3, 10), view=View(gaps=[4, 2, 1]))]
    assert [(answer.move, answer.cost) for answer in server.stub.StreamNextMove(iter(requests))
            ] == [(MOVE_FORWARD, 5), (MOVE_FORWARD, 14), (MOVE_BACKWARD, 5)]


@pytest.mark.parametrize("game", [("fsync", "moves"), ("ssync", "moves"), ("fsync", "rounds")])
@pytest.mark.parametrize("robots, nodes", [(2, 7), (3, 12), (4, 9), (5, 10), (6, 13), (8, 7)])
def test_independent_clients_gather_within_the_stated_cost(server, robots, nodes, game):
    asked = Problem(robots, nodes, *game)
    clients = [Client(server.address) for _ in range(robots)]

    def robot(client):
        return lambda view: ((a := client.next_move(asked, view)).move.value, a.cost)

    seeded = random.Random(asked.key)
    starts = [positions_of(clients[0].synthesize(asked).worst_start)]
    starts += [[seeded.randrange(nodes) for _ in range(robots)] for _ in range(6)]
    for start in starts:
        stated, moves, rounds = gather([robot(client) for client in clients], start, nodes,
                                       seeded, everyone_acts=game[0] == "fsync")
        assert (rounds if game[1] == "rounds" else moves) <= (stated or 0)
        assert start is not starts[0] or stated is not None
    for client in clients:
        client.close()


def test_robots_gather_on_a_ring_that_no_table_holds(start_server):
    server = start_server()
    seeded = random.Random(1)
    asked = Problem(10, 10**9, "ssync")
    with Client(server.address) as client:
        robots = [lambda view: ((a := client.next_move(asked, view)).move.value, a.cost)] * 10
        start = [seeded.randrange(-20, 20) for _ in robots]
        stated, moves, _ = gather(robots, start, asked.nodes, seeded, everyone_acts=False)
    assert moves == stated > 0
    assert server.arenas() == {}

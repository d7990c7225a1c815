"""Moves, the cache, the store, tokens and HTTP, on graphs that are no rings."""

import base64

import pytest

from guards import TOKENS, bearer
from harness import DAEMON, ROOT, eventually, refusal, run
from over_http import LISTEN, Port
from ringsynth.v1.model_pb2 import Configuration, Observation, Problem, View
from ringsynth.v1.strategy_pb2 import BatchNextMoveRequest, NextMoveRequest, SynthesizeRequest

GRID_PAIR = ROOT / "client/examples/rules/grid-pair.rules"
PAIR = ("-k 2 --task perpetual --exclusive --visibility 1 --chirality --colours 2 "
        "--start @0,1:ab").split()
# They have the same k and n, and each has another key.
LOOKALIKES = [["-k2", *words.split()] for words in (
    "-n6 --method search", "--graph line:6", "--graph grid:2x3", "--graph grid:3x2",
    "--graph grid:1x6", "--graph star:6", "--graph edges:0-1,1-2,2-3,3-4,4-5",
    "--graph edges:0-1,1-2,2-3,3-4,3-5", "--graph edges:A-b,b-c,c-d,d-e,d-f",
    "-n6 --visibility 2", "-n6 --visibility 2 --opaque", "-n6 --task perpetual",
    "-n6 --task perpetual --exclusive", "-n6 --task exclusive-perpetual",
    "--graph line:6 --visibility 2", "--graph line:6..7 --visibility 2 --one-algorithm",
    "--graph line:6,8 --visibility 2 --one-algorithm",
    "--graph line:6,8 --visibility 2 --one-algorithm --any-start",
    "--graph line:6,8 --visibility 2 --one-algorithm --start @0,2")]


def at(*nodes):
    return View(configuration=Configuration(nodes=map(str, nodes)))


def test_a_fleet_that_asks_for_its_moves_gathers(server):
    grid = Problem(robots=3, graphs=["grid:3x4"])
    nodes = [0, 7, 9]
    for _ in range(20):
        views = [at(*nodes[i:], *nodes[:i]) for i in range(3)]
        answers = server.stub.BatchNextMove(BatchNextMoveRequest(problem=grid, views=views)).answers
        for view, answer in zip(views, answers):
            alone = server.stub.NextMove(NextMoveRequest(problem=grid, view=view))
            assert alone.ways == answer.ways
        nodes = [answer.ways[-1].node if answer.ways else node
                 for node, answer in zip(nodes, answers)]
    assert len(set(nodes)) == 1 and not any(answer.ways for answer in answers)


def test_a_move_lists_the_ways_that_a_robot_cannot_tell_apart(server):
    words = ["move", "-k2", "--graph", "edges:a-b,b-c,c-d,d-a", "--task=perpetual", "--positions"]
    assert server.cli(*words, "a,b").stdout.startswith("to d\n")
    table = "view,move\n[0] 2,to 1\n"
    assert server.cli("move", "-", "-k2", "--graph", "complete:4", "--positions", "3,1",
                      input=table, code=1).stdout.startswith("to 0 or to 2\n")


@pytest.mark.parametrize("view, cause", [
    (View(gaps=[1, 9]), "are for rings"),
    (at(0, 12), 'no node "12"'),
    (View(observation=Observation(text="[0] 1 2")), "cannot be seen"),
    (View(observation=Observation(node=12)), "nodes 0 to 11"),
    (View(configuration=Configuration(nodes=["0", "1"], graph="grid:4x3")), "the problem is not")])
def test_a_bad_view_fails_its_batch(server, view, cause):
    code, message = refusal(server.stub.BatchNextMove, BatchNextMoveRequest(
        problem=Problem(robots=2, graphs=["grid:3x4"]), views=[at(0, 2), view]))
    assert code == "INVALID_ARGUMENT" and "views[1]" in message and cause in message


def test_each_problem_has_its_own_entry_and_survives_a_restart(start_server, tmp_path):
    def ask(server):
        return [server.json("synth", *words, code=None) for words in LOOKALIKES]

    first = start_server("--cache-dir", tmp_path / "cache")
    solved = ask(first)
    assert not any(summary["cached"] for summary in solved)
    first.stop()
    second = start_server("--cache-dir", tmp_path / "cache")
    assert len(second.json("arenas")["arenas"]) == len(LOOKALIKES)
    for before, after in zip(solved, ask(second)):
        assert after["cached"]
        assert all(before[part] == after[part] for part in ("strategy_id", "coverage", "problem"))
    assert "solving" not in second.log()


def test_arenas_are_listed_and_evicted_by_their_graph(start_server, tmp_path):
    server = start_server("--cache-dir", tmp_path / "cache")
    for graph in ("grid:2x3", "line:6"):
        server.cli("synth", "-k2", "--graph", graph)
    assert all(f"on {graph}" in server.cli("arenas").stdout for graph in ("grid:2x3", "line:6"))
    assert "was not cached" in server.cli("arenas", "--evict", "-k2", "-n6").stdout
    assert server.cli("arenas", "--evict", "-k2", "--graph=line:6").stdout == (
        "k2-fsync-moves, on line:6 is evicted.\n")
    assert [arena["problem"]["graphs"] for arena in server.json("arenas")["arenas"]] == [
        ["grid:2x3"]]
    assert len(list((tmp_path / "cache").glob("*.arena"))) == 1


def test_preloaded_graphs_are_pinned_and_answer_a_query_token(start_server, tmp_path):
    (tmp_path / "tokens").write_text(TOKENS)
    pair = "fsync-perpetual-v1-chiral-exclusive-c2-moves-@0:1:ab"
    server = start_server("--tokens", tmp_path / "tokens", "--preload",
                          f"k2-grid4x4-{pair},k2-{{grid:3x3,3x4}}-{pair},k2-[line:3,5+star:4],"
                          "k2-[edges:A-b,b-c]-ssync")
    query = {"env": {"RINGSYNTH_TOKEN": "secret-of-query"}}
    eventually(lambda: [arena["pinned"] and arena["strategy_id"] != ""
                        for arena in server.json("arenas", **query)["arenas"]] == [True] * 6)
    for words in ([*PAIR, "--graph=grid:4x4"], [*PAIR, "--graph=grid:3x3..4", "--one-algorithm"],
                  ["-k2", "--graph=star:4"], ["-k2", "--graph=edges:b-c,b-A", "--scheduler=ssync"]):
        assert server.json("synth", *words, **query)["cached"]
    other = Problem(robots=2, graphs=["line:4"])
    for call, request in ((server.stub.Synthesize, SynthesizeRequest(problem=other)),
                          (server.stub.NextMove, NextMoveRequest(problem=other, view=at(0, 2)))):
        assert refusal(call, request, metadata=bearer("query"))[0] == "PERMISSION_DENIED"


@pytest.mark.parametrize("item, cause", [
    ("k2-grid3", "rows and the columns"), ("k2-[grid:3x3", "not closed"),
    ("k2-line4-fsync-moves-0:2", "give the nodes"), ("k2-line4-fsync-moves-@0:4", "no node"),
    ("k2-{line:3..4}", "limited visibility"), ("k2-star4-fsync-v1", "visibility")])
def test_a_bad_preload_names_its_cause(item, cause):
    result = run(DAEMON, "--listen=127.0.0.1:0", "--preload", item, code=2, timeout=20)
    assert cause in result.stderr


def test_a_pin_holds_for_its_graph_alone(server):
    pin = server.json("synth", "-k2", "--graph", "grid:2x3")["strategy_id"]
    words = ["move", "-k2", "--positions", "0,2", "--strategy-id", pin, "--graph"]
    assert server.json(*words, "grid:2x3")["strategy_id"] == pin
    for graph in ("grid:3x2", "line:6", "ring:6"):
        assert "pinned" in server.cli(*words, graph, code=3).stderr


def test_an_upload_is_verified_graph_by_graph(start_server, tmp_path):
    first = start_server("--cache-dir", tmp_path / "cache")
    pin = first.json("upload", GRID_PAIR, "--graph", "grid:3..4x4")["strategy_id"]
    first.cli("verify", "--strategy-id", pin, "--graph", "torus:3x4", "--start", "@0,1:ab", code=1)
    first.stop()
    second = start_server("--cache-dir", tmp_path / "cache")

    def move(graph, *more, code=0):
        answer = second.json("move", "--strategy-id", pin, "--graph", graph, *more,
                             "--observation", "b / . [a] . / .", code=code)
        return answer["move"], answer["conclusion"]["verdict"]

    assert move("grid:3x4") == move("grid:4x4") == ("south", "holds")
    assert move("grid:4x3") == move("torus:3x4") == ("south", "undecided")
    assert move("torus:3x4", "--start", "@0,1:ab", code=1) == ("south", "fails")
    assert "not for a ring" in second.cli("move", "--strategy-id", pin, "-n12", "--observation",
                                          ". [a] b", code=2).stderr


def test_http_takes_graphs(start_server):
    port = Port.of(start_server(*LISTEN))
    view = {"configuration": {"nodes": ["x", "z"]}}
    status, answer = port.unary(
        "NextMove", {"problem": {"robots": 2, "graphs": ["edges:x-y,y-z"]}, "view": view})
    assert (status, [way["text"] for way in answer["ways"]]) == (200, ["to y"])
    status, error = port.unary(
        "NextMove", {"problem": {"robots": 2, "graphs": ["edges:x-y,z-w"]}, "view": view})
    assert status == 400 and "disconnected" in error["message"]
    content = base64.b64encode(GRID_PAIR.read_bytes()).decode()
    messages, error = port.stream(
        "Verify", {"graphs": ["grid:2..3x3"], "algorithm": {"file": {"content": content}}})
    assert error is None
    summary = messages[-1]["summary"]
    assert summary["verdict"] == "VERDICT_HOLDS"
    assert summary["graphs"] == ["grid:2x3", "grid:3x3"]

"""Each export, read back and solved here, is the game that the server solves."""

import json
import math
import re
import subprocess

import pytest

from harness import problem, refusal
from ringsynth.v1 import arena_graph_pb2

GAMES = ["-k 1 -n 3", "-k 3 -n 9", "-k 4 -n 5", "-k 4 -n 5 --scheduler ssync",
         "-k 4 -n 7 --scheduler ssync", "-k 4 -n 8 --objective rounds"]


def export(server, game, form):
    return server.cli("export", *game.split(), "--format", form).stdout


def table(server, game):
    rows = map(json.loads, export(server, game, "jsonl").splitlines())
    return {tuple(row["gaps"]): row["cost"] for row in rows}


def winners(server, game):
    return {gaps for gaps, cost in table(server, game).items() if cost is not None}


def gaps_of(name):
    return tuple(map(int, name.strip("()").split(",")))


def least_fixed_point(start, joins, vertices):
    reached = set(start)
    while more := {vertex for vertex in vertices - reached if joins(vertex, reached)}:
        reached |= more
    return reached


@pytest.mark.parametrize("game", GAMES + ["-k 3 -n 60"])
def test_pgsolver(server, game):
    header, *lines = export(server, game, "pgsolver").splitlines()
    assert header == f"parity {len(lines)};"
    even, robots_pick, successors, names = set(), {}, {}, {}
    for line in lines:
        vertex, priority, owner, edges, names[len(names)] = re.fullmatch(
            r'(\d+) ([12]) ([01]) (\d+(?:,\d+)*) "([^"]*)";', line).groups()
        robots_pick[int(vertex)] = owner == "0"
        successors[int(vertex)] = set(map(int, edges.split(",")))
        even |= {int(vertex)} if priority == "2" else set()
    # With one even vertex that nothing leaves, to win is to reach it.
    assert even == successors[0] == {0}
    won = least_fixed_point(
        even, lambda v, won: successors[v] & won if robots_pick[v] else successors[v] <= won,
        set(successors))
    assert {gaps_of(names[v]) for v in won if robots_pick[v]} == winners(server, game)


@pytest.mark.parametrize("game", GAMES)
def test_dot_as_graphviz_reads_it_has_the_costs(server, game):
    # The default layout would take minutes, and only the graph matters here.
    graph = json.loads(subprocess.run(["dot", "-Kosage", "-Tdot_json"],
                                      input=export(server, game, "dot"),
                                      capture_output=True, text=True, check=True).stdout)
    vertices = {vertex["_gvid"]: vertex for vertex in graph["objects"]}
    edges = {v: [] for v in vertices}
    for edge in graph["edges"]:
        edges[edge["tail"]].append((int(edge.get("label") or 0), edge["head"]))

    def value(v, costs):
        if vertices[v].get("peripheries") == "2":
            return 0
        pick = max if vertices[v]["shape"] == "box" else min
        return pick(cost + costs[head] for cost, head in edges[v])

    costs, previous = dict.fromkeys(vertices, math.inf), None
    while costs != previous:
        costs, previous = {v: value(v, costs) for v in vertices}, costs
    assert table(server, game) == {
        gaps_of(vertex["label"]): None if costs[v] == math.inf else costs[v]
        for v, vertex in vertices.items() if vertex["shape"] == "ellipse"}


def test_dot_lays_the_arena_out(server):
    drawn = subprocess.run(["dot", "-Tsvg"], input=export(server, "-k 3 -n 6", "dot"),
                           capture_output=True, text=True, check=True)
    assert drawn.stderr == "" and "(1, 1, 1)" in drawn.stdout


@pytest.mark.parametrize("game", GAMES)
def test_tiga(server, game):
    text = export(server, game, "tiga")
    states, first, transitions = re.fullmatch(
        r"\s*process Arena\(\) \{\s*state([^;]*);\s*init (\w+);\s*trans([^;]*);\s*\}"
        r"\s*system Arena;\s*", re.sub("//.*", "", text)).groups()
    edges = {state.strip(): {"->": set(), "-u->": set()} for state in states.split(",")}
    for transition in transitions.split(","):
        source, arrow, target = re.fullmatch(r"\s*(\w+) (\S+) (\w+) \{ \}", transition).groups()
        assert target in edges
        edges[source][arrow].add(target)
    # The controller needs an edge of its own, and the environment may go first.
    won = least_fixed_point(
        {"v0"}, lambda v, won: edges[v]["->"] & won and edges[v]["-u->"] <= won, set(edges))
    classes = dict(re.findall(r"// (v\d+): (\(.*\))$", text, re.M))
    assert first in classes
    assert {gaps_of(classes[v]) for v in won & set(classes)} == winners(server, game)


def test_a_large_arena_comes_in_chunks(server):
    request = arena_graph_pb2.ExportArenaRequest(problem=problem(3, 100))
    chunks = list(server.stub.ExportArena(request))
    assert len(chunks) > 1 and chunks[0].classes == 884
    assert [vertex.id for chunk in chunks for vertex in chunk.vertices] == list(
        range(chunks[0].classes + chunks[0].decisions))


@pytest.mark.parametrize("game", ["-k 1000 -n 1000000000", "-k 8 -n 14"])
def test_too_large_an_arena_is_refused_before_any_output(server, game):
    result = server.cli("export", *game.split(), "--format", "pgsolver", code=3)
    assert result.stdout == "" and "limit" in result.stderr


def test_async_is_no_game(server):
    request = arena_graph_pb2.ExportArenaRequest(problem=problem(3, 6, "async"))
    code, message = refusal(server.stub.ExportArena, request)
    assert code == "INVALID_ARGUMENT" and "two players" in message

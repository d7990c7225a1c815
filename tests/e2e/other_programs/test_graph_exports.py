"""What `export` writes for graphs, and for opaque or exclusive robots. Spin is in test_spin.py."""

import collections
import itertools
import json
import random
import re

import grpc
import pytest

import graphs
import replay
from algorithms import EXAMPLES
from fleet import compiled
from graph_rows import questions
from harness import BUILD, ROOT, run
from ringsynth.v1 import model_pb2, strategy_pb2

PAIR = "-k2 --start=@0,1:ab --task=perpetual --exclusive --colours=2"
NAMED = "--graph=edges:hub-a,hub-b,hub-c,c-far.1 -k2 --start=tower-free --colours=2"
STEPS = list(graphs.COMPASS.values())


@pytest.mark.parametrize("question", questions("no"), ids=" ".join)
def test_the_replay_confirms_each_impossibility(server, question):
    evidence = server.cli("export", *question, "--format=dimacs").stdout
    assert evidence.startswith("c ringsynth-evidence 3\n")
    claim = replay.check(evidence.encode().splitlines(), "picosat")
    for word in question:
        name, _, value = word.lstrip("-").partition("=")
        if name == "graph" and value.startswith(("line", "grid", "torus")):
            assert f" on {value}" in claim or "--one-algorithm" in question
        assert name not in ("opaque", "exclusive", "chirality") or f", {name}" in claim


def test_stored_evidence_still_replays():
    printed = run(BUILD / "bin/ringsynth-replay", ROOT / "tests/data/evidence-3.cnf",
                  "--solver=picosat").stdout
    assert printed.endswith(
        "no algorithm for k = 2 (fsync, multiplicity strong, visibility 1, exclusive)"
        " does the task perpetual from all of:\n  @0,1 on grid:3x4\n")


@pytest.mark.parametrize("name, chirality, count", [
    ("line:5", True, 2), ("grid:1x4", True, 2), ("grid:3x4", False, 4), ("grid:3x4", True, 2),
    ("grid:3x3", False, 8), ("grid:3x3", True, 4), ("torus:3x4", False, 48),
    ("torus:4x4", False, 128), ("torus:4x4", True, 64), ("edges:0-1,0-2,0-3,0-4", False, 24),
    ("edges:0-1,1-2,2-3,3-4,4-5,2-6", False, 1),
    ("edges:0-1,1-2,2-3,3-4,0-4,0-5,1-6,2-7,3-8,4-9,5-7,7-9,6-9,6-8,5-8", False, 120)])
def test_the_replay_finds_the_symmetries(name, chirality, count):
    graph = graphs.read_graph(name, chirality)
    found = set(graph.symmetries())
    assert len(found) == count
    for to, node in itertools.product(found, range(graph.nodes)):
        assert {to[other] for other in graph.neighbours[node]} == graph.neighbours[to[node]]


@pytest.mark.parametrize("form", ["csv", "jsonl", "rules"])
@pytest.mark.parametrize("question", [
    f"--graph=grid:3x4 {PAIR} --visibility=1 --chirality",
    f"--graph=grid:4x4 {PAIR} --visibility=2 --chirality --opaque",
    f"--graph=grid:3x3 --graph=grid:3x4 --one-algorithm {PAIR} --visibility=1 --chirality",
    "--graph=torus:4x4 -k3 --start=@0,1,4:aab --task=perpetual --exclusive --visibility=1 "
    "--chirality --colours=2",
    "--graph=line:8 -k2 --start=@0,1:ab --task=explore --visibility=1 --colours=2",
    "--graph=ring:7 -k2 --start=@0,1:ab --task=perpetual --visibility=2 --colours=2 --opaque "
    "--exclusive",
    "--graph=grid:3x3 -k3 --start=tower-free --multiplicity=none --scheduler=async",
    "--graph=torus:3x4 -k3 --start=@0,1,6 --scheduler=async",
    "--graph=complete:4 -k3 --start=tower-free", NAMED])
def test_a_file_states_its_problem_and_holds(server, tmp_path, question, form):
    path = tmp_path / f"strategy.{form}"
    export = ["export", *question.split(), "--format", form]
    if form == "rules" and "--visibility" not in question:
        assert "csv" in server.cli(*export, code=2).stderr
        return
    server.cli(*export, "-o", path)
    where = [word for word in question.split() if word.startswith("--graph")]
    own, read = (server.cli("verify", *words, "--json").stdout.splitlines()[-1] for words in
                 ([*question.split(), "--synthesized"], [*where, path]))
    for field in ("verdict", "starts", "states"):
        assert json.loads(own)[field] == json.loads(read)[field]
    if len(where) == 1:  # A file can be exported in turn.
        again = tmp_path / "again.csv"
        server.cli("export", *where, path, "-o", again)
        server.cli("verify", *where, again)


@pytest.mark.parametrize("form", ["pgsolver", "dot", "tiga"])
@pytest.mark.parametrize("question, cause", [
    ("--graph=grid:3x3", "grid:3x3"), ("-n6 --exclusive", "exclusive"),
    ("-n6 --visibility=2 --opaque", "opaque")])
def test_the_arena_is_for_the_papers_model(server, question, cause, form):
    result = server.cli("export", "-k3", *question.split(), "--format", form, code=2)
    assert cause in result.stderr and not result.stdout


class Exam:
    """Puts every observation of a problem to a C header and to the server."""

    def __init__(self, server, folder, *question):
        self.server = server
        server.cli("export", *question, "--format=c", "-o", folder / "strategy.h")
        text = (folder / "strategy.h").read_text()
        self.macro = lambda name: re.search(rf"define RINGSYNTH_{name} (.*)", text)[1].strip('"')
        self.on_ring = "RINGSYNTH_FORWARD" in text
        self.robot = compiled("observing_robot.c" if self.on_ring else "graph_robot.c", folder)

    def patches(self, graph, problem):
        """Each as its own light and the robots on each cell, hidden or not; None is a wall."""
        span = range(-problem.visibility, problem.visibility + 1)
        cells = [(south, east) for south in (span if graph.in_plane else [0]) for east in span
                 if abs(south) + abs(east) <= problem.visibility]
        for robots in self.placements(graph, problem):
            for (node, light), turn in itertools.product(robots, graph.turns):
                nodes = (graph.at(node, graphs.turned(turn, cell)) for cell in cells)
                yield light, tuple(None if each is None else self.crowd(robots, each, each == node)
                                   for each in nodes), None

    def wholes(self, graph, problem):
        for robots in self.placements(graph, problem):
            for node, light in robots:
                yield light, tuple(self.crowd(robots, each, each == node)
                                   for each in range(graph.nodes)), node

    def placements(self, graph, problem):
        self.colours = "abcdefgh"[:int(self.macro("COLOURS"))]
        self.most = int(self.macro("MOST_THERE")), int(self.macro("MOST_HERE"))
        spots = itertools.product(range(graph.nodes), self.colours)
        return itertools.combinations_with_replacement(spots, problem.robots)

    def crowd(self, robots, node, own):
        return "".join(c * min(robots.count((node, c)), self.most[own]) for c in self.colours)

    def for_robot(self, light, places, node):
        counts = [(place or "").count(colour) for place in places for colour in self.colours]
        rest = [int(place is None) for place in places] if node is None else [node]
        return " ".join(map(str, [self.colours.index(light), *counts, *rest * (not self.on_ring)]))

    def for_server(self, light, places, node):
        if node is not None:
            return model_pb2.Observation(light=light, node=node, sightings=[
                {"offset": at, "light": colour, "robots": place.count(colour)}
                for at, place in enumerate(places) for colour in set(place)])
        words = ["x" if place is None else place or "." for place in places]
        middle = len(words) // 2
        words[middle] = f"[{light}{words[middle].replace(light, '', 1)}]"
        return model_pb2.Observation(text=" ".join(words))

    def expected(self, graph, problem, seen):
        try:
            answer = self.server.stub.NextMove(strategy_pb2.NextMoveRequest(
                problem=problem, strategy_id=self.macro("STRATEGY_ID"),
                view={"observation": self.for_server(*seen)}))
        except grpc.RpcError as error:
            assert "the rule" in error.details()
            return f"bad-view {seen[0]} 0" if self.on_ring else (
                f"0 {self.colours.index(seen[0])} 0 -1 0")
        light, reached = answer.light or "a", int(answer.reached or not answer.HasField("reached"))
        if self.on_ring:
            return f"{model_pb2.Move.Name(answer.move)[5:].lower()} {light} {reached}"
        ports = [sorted(graph.neighbours[seen[2]]).index(way.node)
                 if way.move == model_pb2.MOVE_TO_NODE else way.move - model_pb2.MOVE_NORTH
                 for way in answer.ways]
        if not ports:
            to = -1
        elif seen[2] is not None:
            to = answer.ways[0].node
        else:
            south, east = STEPS[ports[0]]
            to = len(seen[1]) // 2 + east + south * 2 * problem.visibility
        return (f"{answer.move} {self.colours.index(light)} {reached} {to}"
                f" {sum(1 << port for port in ports)}")

    def take(self, shape, problem):
        """How often each move came. `shape` is the graph as the replay writes it."""
        graph = graphs.read_graph(shape, False)
        if self.on_ring:  # A line whose ends are joined.
            graph = graphs.Lattice("line:", 1, problem.nodes, False)
            graph.wraps = True
        every = list(dict.fromkeys(
            (self.patches if problem.visibility else self.wholes)(graph, problem)))
        answers = run(self.robot, input="\n".join(self.for_robot(*seen) for seen in every)).stdout
        for seen, answer in zip(every, answers.splitlines(), strict=True):
            assert answer == self.expected(graph, problem, seen), seen
        return collections.Counter(line.split()[0] for line in answers.splitlines())


@pytest.mark.parametrize("shape, question", [
    ("grid:3x3", f"--graph=grid:3x3 {PAIR} --visibility=1"),
    ("grid:4x4", f"--graph=grid:4x4 {PAIR} --visibility=2 --chirality --opaque"),
    ("line:8", "--graph=line:8 -k2 --start=@0,1:ab --task=explore --visibility=1 --colours=2"),
    ("line:7", f"--graph=ring:7 {PAIR} --visibility=2 --opaque"),
    ("grid:3x3", "--graph=grid:3x3 -k3 --start=tower-free --multiplicity=none --scheduler=async"),
    ("torus:3x4", "--graph=torus:3x4 -k3 --start=@0,1,6 --scheduler=async --chirality"),
    ("edges:0-1,0-2,0-3,1-2,1-3,2-3", "--graph=complete:4 -k3 --start=tower-free"),
    ("edges:0-4,1-4,2-4,2-3", NAMED)])
def test_the_header_of_a_strategy(server, tmp_path, shape, question):
    moves = Exam(server, tmp_path, *question.split()).take(shape, message_of(question))
    assert len(moves) > 1


def message_of(question):
    """The options as a Problem."""
    problem = model_pb2.Problem()
    for word in question.split():
        name, _, value = word.replace("-k", "robots=").lstrip("-").partition("=")
        if name == "graph" and value.startswith("ring:"):
            problem.nodes = int(value[5:])
        elif name == "graph":
            problem.graphs.append(value)
        elif name == "start" and value.startswith("@"):
            nodes, _, lights = value[1:].partition(":")
            problem.starts.list.add(nodes=nodes.split(","), lights=lights)
        elif name == "start":
            problem.starts.kind = getattr(problem.starts, "KIND_" + value.upper().replace("-", "_"))
        elif value and not value.isdigit():
            setattr(problem, name, getattr(model_pb2, f"{name}_{value}".upper()))
        else:
            setattr(problem, name, int(value) if value else True)
    return problem


def drawn_rules(chance, kind, robots, reach, traits):
    """With every kind of pattern. Some rules lead into a wall, or name no direction."""
    rows = [2 * (reach - abs(south)) + 1
            for south in (range(-reach, reach + 1) if kind in ("grid", "torus") else [0])]
    words = ["a", "b", "1", "!a", "a|b", ".", ".", "!.", "1+", *["x", "!x"] * (kind != "ring")]
    arrows = ["left", "right"] * 2 + (["north", "south"] if len(rows) > 1 else ["either"])
    lines = [f"graph {kind}"] * (kind != "ring") + [
        f"robots {robots}", f"visibility {reach}", "colours 2", *traits]
    tower = f"[{'a' * robots}]"
    for number in range(40):
        cells = ["_"] * sum(rows)
        for place in chance.sample(range(len(cells)), 5 if number else 0):
            cells[place] = chance.choice(words)
        cells[len(cells) // 2] = chance.choice(["[a]", "[b]", "[_]", "[ab]"]) if number else tower
        picture = " / ".join(" ".join(cells.pop(0) for _ in range(width)) for width in rows)
        action = chance.choice([*arrows, "stay"]) + chance.choice(["", ", a", ", b"])
        # The export refuses a file if a run meets such a rule, so the start is at rest.
        lines.append(f"{picture} -> {action if number else 'stay'}")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("where, robots, reach, traits", [
    ("grid:3x4", 2, 1, []), ("grid:3x4", 2, 2, ["opaque", "chirality"]),
    ("torus:3x4", 3, 2, ["opaque"]), ("line:6", 3, 2, ["opaque"]), ("ring:7", 3, 2, ["opaque"])])
def test_the_header_of_drawn_rules(server, tmp_path, where, robots, reach, traits):
    path = tmp_path / "drawn.rules"
    path.write_text(drawn_rules(random.Random(where), where.split(":")[0], robots, reach, traits))
    question = [path, "--graph", where, "--start=@" + ",".join("0" * robots)]
    server.cli("upload", *question)
    moves = Exam(server, tmp_path, *question).take(
        where.replace("ring", "line"),
        message_of(f"--graph={where} -k{robots} --visibility={reach}"))
    assert len(moves) > 3 and "ringsynth_views" not in (tmp_path / "strategy.h").read_text()


def test_the_header_of_the_grid_pair(server, tmp_path):
    question = [EXAMPLES / "grid-pair.rules", "--graph=grid:4x5"]
    server.cli("upload", *question)
    exam = Exam(server, tmp_path, *question)
    assert len(exam.take("grid:4x5", message_of("--graph=grid:4x5 -k2 --visibility=1"))) >= 5
    # Nobody on its own node, a robot in a wall, a third robot on a node, and an unknown light.
    bad = ["0" + " 0" * 15, "0 1 0 0 0 1 0 0 0 0 0 1 0 0 0 0", "0 0 0 0 0 3 0 0 0 0 0 0 0 0 0 0",
           "2 0 0 0 0 1 0 0 0 0 0 0 0 0 0 0"]
    assert [line[0] for line in run(exam.robot, input="\n".join(bad)).stdout.splitlines()] == [
        "0"] * 4

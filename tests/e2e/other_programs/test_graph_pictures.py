"""Pictures of runs on lines, grids, tori and listed graphs."""

import itertools
import math
import re
from xml.etree import ElementTree

import pytest

from drawing import SVG, picture_options, stand_in_server, svg_shapes, svg_texts, typeset, violation
from harness import ROOT, refusal
from ringsynth.v1 import files_pb2, run_pb2

draw = pytest.fixture(stand_in_server, name="draw")
EXAMPLES = ROOT / "client/examples/rules"
HEAD, TRAIL = {"fill": "#C8500A"}, {"stroke": "#8FD3B6"}
PETERSEN = "edges:0-1,1-2,2-3,3-4,4-0,0-5,1-6,2-7,3-8,4-9,5-7,7-9,9-6,6-8,8-5"


def walk(graph, nodes, states, ending="TRUNCATED", **fields):
    """An FSYNC run through these positions."""
    steps = [{"positions": after, "actions": [
        {"robot": robot, "phase": "PHASE_LOOK_AND_MOVE",
         **({"move": "MOVE_STAY"} if node == before[robot]
            else {"move": "MOVE_TO_NODE", "to": node})} for robot, node in enumerate(after)]}
        for before, after in zip(states, states[1:])]
    return run_pb2.Run(graph=graph, nodes=nodes, scheduler="SCHEDULER_FSYNC", task="TASK_EXPLORE",
                       start=states[0], steps=steps, ending=f"ENDING_{ending}", **fields)


def discs(path, radius):
    return [((float(each.get("cx")), float(each.get("cy"))), each.get("fill"))
            for each in ElementTree.parse(path).iter(SVG + "circle") if each.get("r") == radius]


def test_the_terminal_shows_a_grid_with_its_walls_moves_and_visits(draw, tmp_path):
    draw(walk("grid:2x3", 6, [[0, 4], [3, 1], [3, 0]], "DEADLOCK", **violation("UNVISITED", 5)))
    assert (tmp_path / "run.txt").read_text() == """\
node         0  1  2
           +=========+
step 0   0 | ov .  . |  r0: south
         3 | .  o^!. |  r1: north
           +=========+
step 1   0 | - <o  . |  r0: stay
         3 | o  - !. |  r1: west
           +=========+
deadlock 0 | o  -  . |
         3 | o  - !. |
           +=========+
(- is a visited node; ! marks a node never visited)
Deadlock: no robot will ever move. Node 5 (row 1, column 2) is never visited.
"""


@pytest.mark.parametrize("graph, nodes, first, second", [
    ("grid:3x4", 12, 5, 1), ("grid:3x4", 12, 5, 4), ("grid:4x1", 4, 1, 2), ("line:2", 2, 1, 0),
    ("star:6", 6, 0, 4), (PETERSEN, 10, 7, 5)])
def test_robots_arrows_and_trails_lie_where_the_run_has_them(
        draw, tmp_path, graph, nodes, first, second):
    given, picture = walk(graph, nodes, [[first], [second]]), tmp_path / "run.svg"
    for scene, node in enumerate((first, second)):
        draw(given, f"--scenes={scene}", "--no-legend")
        svg_texts(picture)
        dots = discs(picture, "1.9")
        places = [place for place, _ in dots]
        assert len(places) == nodes
        assert [place for place, _ in discs(picture, "5.2")] == [places[node]]
        assert {i for i, (_, fill) in enumerate(dots) if fill != "#FFFFFF"} == {first, node}
        ends = places[first], places[second]
        assert [sorted(line) for line in svg_shapes(picture, **TRAIL)] == [sorted(ends)] * scene
        tips = [head[0] for head in svg_shapes(picture, **HEAD)]
        assert len(tips) == 1 - scene
        for tip in tips:
            assert sum(math.dist(tip, end) for end in ends) < math.dist(*ends) + 0.1


def test_a_move_round_a_torus_leaves_by_one_side_and_enters_by_the_other(draw, tmp_path):
    given, picture = walk("torus:3x4", 12, [[7], [4]]), tmp_path / "run.svg"
    assert "opposite sides are joined" in draw(given, "--scenes=0", "--no-legend").stdout
    [[tip, *_]] = svg_shapes(picture, **HEAD)
    east = discs(picture, "1.9")[7][0]
    assert tip[0] > east[0] and tip[1] == east[1]
    draw(given, "--scenes=1", "--no-legend")
    west, east = (discs(picture, "1.9")[node][0] for node in (4, 7))
    entering, leaving = svg_shapes(picture, **TRAIL)
    assert entering[0] < entering[1] == west and east == leaving[0] < leaving[1]
    assert len(svg_shapes(picture, **{"stroke-dasharray": "1.5 1"})) == 2 * (3 + 4)


@pytest.mark.parametrize("graph, nodes", [
    ("complete:8", 8), ("hypercube:4", 16), ("star:8", 8), (PETERSEN, 10),
    ("edges:" + ",".join(f"{node}-{(node - 1) // 2}" for node in range(1, 15)), 15)])
def test_no_node_hides_another_or_lies_on_a_foreign_edge(draw, tmp_path, graph, nodes):
    draw(walk(graph, nodes, [[0]]), "--no-legend")
    picture = tmp_path / "run.svg"
    assert set(map(str, range(nodes))) <= set(svg_texts(picture))
    places = [complex(*place) for place, _ in discs(picture, "1.9")]
    assert min(abs(a - b) for a, b in itertools.combinations(places, 2)) > 10.4
    edges = svg_shapes(picture, **{"stroke-width": "0.4"})
    assert len(edges) >= nodes - 1
    for a, b in ([complex(*end) for end in edge] for edge in edges):
        for place in set(places) - {a, b}:
            along = min(max(((place - a) / (b - a)).real, 0), 1)
            assert abs(place - a - along * (b - a)) > 2


def test_names_stay_text_and_a_swap_names_both_nodes(draw, tmp_path):
    printed = draw(walk("edges:a_b-Küche,Küche-x.1", 3, [[1, 2], [2, 1]], "COLLISION",
                        **violation("SWAP", 1, 0, 1))).stdout
    assert "@Küche>x.1  @x.1>Küche" in printed and "between nodes Küche and x.1" in printed
    assert {"a_b", "Küche", "x.1"} <= set(svg_texts(tmp_path / "run.svg"))
    assert "a_b" in typeset(tmp_path / "run.tex")


@pytest.mark.parametrize("given, cause", [
    (walk("grid:3x3", 9, [[2], [3]]), "leads to no neighbour"),
    (walk("star:4", 4, [[0], [9]]), "leads to no neighbour"),
    (walk("grid:3x3", 8, [[0]]), "the graph has 9"),
    (walk("grid:3x3..4", 9, [[0]]), "on one graph"),
    (run_pb2.Run(graph="line:5", start=[0], steps=[{"positions": [2]}]), "no edge leads"),
    (run_pb2.Run(graph="line:5", start=[0], steps=[{"actions": [{"move": "MOVE_WEST"}]}]),
     "leads to no neighbour"),
    (walk("grid:101x2", 202, [[0]]), "up to 100 rows and columns")])
def test_a_run_that_cannot_be_drawn_is_refused(server, given, cause):
    assert cause in refusal(server.stub.Draw, files_pb2.DrawRequest(run=given))[1]


def test_long_runs_fit_a_page_and_say_what_they_leave_out(server, tmp_path):
    for name, graph in (("grid-sweep", "grid:30x30"), ("grid-sweep", "grid:4x5"),
                        ("line-patrol", "line:50")):
        stem = tmp_path / re.sub(r"\W", "", graph)
        printed = server.cli("simulate", EXAMPLES / f"{name}.rules", "--graph", graph, "--config",
                             "@0,1:ba", "--max-steps=9999", *picture_options(stem)).stdout
        assert len(printed.splitlines()) < 700 and ", loop" in printed
        assert stem.with_suffix(".html").stat().st_size < 4 << 20
        texts = " ".join(svg_texts(stem.with_suffix(".svg")))
        assert "Every node is visited" in texts and ("not shown" in texts) == (name == "grid-sweep")
    typeset(*tmp_path.glob("*.tex"))


def test_explain_draws_each_way_that_the_adversary_may_pick(server, tmp_path):
    (tmp_path / "star.csv").write_text(
        "view,move,model\n[0] 1,to 2,graph star:4; robots 2\n[1] 0,stay,\n")
    printed = server.cli("explain", tmp_path / "star.csv", "--graph=star:4", "--config=@0,1",
                         f"--picture={tmp_path / 'start.svg'}", "--no-legend", code=None).stdout
    assert "@0>2>3" in printed and "to 2 or to 3" in printed
    assert len(svg_shapes(tmp_path / "start.svg", **HEAD)) == 2

"""How pictures are laid out, and what their author may choose."""

import itertools
import math
import random
import re
from xml.etree import ElementTree

import pytest

from algorithms import EXAMPLES
from drawing import (FORMATS, chase, picture_options, played, stand_in_server, svg_shapes,
                     svg_texts, typeset)
from harness import run
from ringsynth.v1 import run_pb2

draw = pytest.fixture(stand_in_server, name="draw")


def test_an_abridged_run_keeps_its_whole_loop(draw, tmp_path):
    long = chase()
    steps = [long.steps[0]] * 300 + list(long.steps[1:]) + [long.steps[0]] * 300
    printed = draw(run_pb2.Run(nodes=5, scheduler=long.scheduler, start=long.start, steps=steps,
                               ending=long.ending, loop_start=300), "--columns", 4).stdout
    for text in printed, "\n".join(svg_texts(tmp_path / "run.svg")):
        assert re.findall(r"^step (\d+)", text, re.M) == list(map(str, [0, *range(300, 604)]))
        assert "then 299 steps not shown" in text.replace("\n", " ")


@pytest.mark.parametrize("states", [[[0, 1], [1, 0]], [[0, 2], [1, 1]], [[0, 5], [5, 0]]])
def test_opposing_arrows_do_not_touch(draw, tmp_path, states):
    draw(played(states, "TRUNCATED"), "--no-legend")
    shaft, head, other_shaft, other_head = svg_shapes(tmp_path / "run.svg", stroke="#C8500A")
    assert min(itertools.starmap(math.dist, itertools.product(
        shaft + head, other_shaft + other_head))) > 2


def test_the_author_chooses_scenes_columns_and_width(draw, tmp_path):
    printed = draw(chase(), "--scenes", "0,loop..2,last", "--columns", 2, "--width", "8cm",
                   "--no-title", "--no-legend").stdout
    assert "step 3" in printed
    root = ElementTree.parse(tmp_path / "run.svg").getroot()
    assert root.get("width") == "80.00mm"
    assert [(each.text, round(4 * float(each.get("x")) / 227.6)) for each in root
            if each.get("font-weight")] == [
        ("step 0", 1), ("step 1, loop", 3), ("step 2", 1), ("as step 1", 3)]
    assert "rectangle (227.6," in (tmp_path / "run.tex").read_text()
    paper = typeset(tmp_path / "run.tex")
    assert "then 2 steps not shown" in paper and "robots on" not in paper
    for text in paper, (tmp_path / "run.html").read_text(), (tmp_path / "run.txt").read_text():
        assert "step 2" in text and "step 3" not in text and "pending move" not in text

    draw(chase(), "--no-captions")
    for form in FORMATS:
        assert "look, stay" not in (tmp_path / f"run.{form}").read_text()


@pytest.mark.parametrize("options, cause, shows_the_run", [
    ("--scenes 1..x", '"x" is not a step', False),
    ("--scenes 4..2", "ends before it starts", False),
    ("--width 8", "such as 240pt", False),
    ("--width nanpt", "100pt to 2000pt", False),
    ("--columns 0", "--columns", False),
    ("--columns 2 --layout space-time", "no columns", False),
    ("--scenes 6", "the last is 5", True),
    ("--scenes last..loop", "end before they start", True),
    ("--columns 3 --width 5cm", "needs a width of 225pt for 3 columns", True),
])
def test_a_figure_that_cannot_be_drawn_is_refused(draw, tmp_path, options, cause, shows_the_run):
    result = draw(chase(), *options.split(), code=2)
    assert cause in result.stderr and ("as step 1" in result.stdout) == shows_the_run
    assert not (tmp_path / "run.svg").exists()


def test_a_diagram_follows_a_robot_round_the_cut(draw, tmp_path):
    draw(played([[4], [5], [0], [0]], "TRUNCATED"), "--layout", "space-time", "--no-legend")
    [[(x4, y0), (x5, y1)], leaves, enters] = svg_shapes(
        tmp_path / "run.svg", stroke="#C8500A")
    cell, row = x5 - x4, y1 - y0
    assert cell > 0 and row > 0
    assert [(round(2 * (x - x4) / cell), round(2 * (y - y0) / row)) for x, y in leaves + enters
            ] == [(2, 2), (3, 3), (-9, 3), (-8, 4)]


def test_long_runs_and_loops_fit_an_article(server, tmp_path):
    eight = "simulate", "--config", "0,1,4,2,0,5,2,6"
    cases = {
        "fsync": eight,
        "ssync": (*eight, "--scheduler", "ssync", "--seed", 1),
        "rings": (*eight, "--layout", "rings"),
        "column": (*eight, "--width", "240pt"),
        "lights": ("simulate", EXAMPLES / "patrol-caterpillar.rules", "--config", "0,0,9:abb"),
    }
    for name, command in cases.items():
        server.cli(*command, *picture_options(tmp_path / name))
        svg_texts(tmp_path / f"{name}.svg")
    server.cli("verify", "-n", 8, "--scheduler", "async", EXAMPLES / "stale-view.rules",
               "--picture", tmp_path / "loop.tex", code=1)
    *pages, loop, _ = typeset(*(tmp_path / f"{name}.tex" for name in [*cases, "loop"])).split("\f")
    assert ["not shown" in page for page in pages] == [name == "rings" for name in cases]
    assert all("8 robots on 28 nodes" in page and "Gathered" in page for page in pages[:4])
    assert set(re.findall(r"step (\d+)", loop)) >= set(map(str, range(12)))


def test_towers_crowds_and_huge_rings_fit_the_page(server, tmp_path):
    crowd = ",".join(map(str, random.Random(3).sample(range(10**9), 1000)))
    cases = {
        "tower": ("explain", 12, 7, "0,0,0,0,0,0,0,0,0,0,2,5", "\u00d710"),
        "lost": ("simulate", 3, 9, "0,3,6", "deadlock"),
        "huge": ("explain", 4, 10**9, "0,0,1,300000000", "699999999"),
        "crowd": ("simulate", 1000, 10**9, crowd, "cut short"),
    }
    for name, (command, robots, nodes, positions, expected) in cases.items():
        server.cli(command, "-k", robots, "-n", nodes, "--positions", positions,
                   *picture_options(tmp_path / name))
        assert expected in svg_texts(tmp_path / f"{name}.svg")
        assert max(map(len, (tmp_path / f"{name}.txt").read_text().splitlines())) < 160
        run("rsvg-convert", "-o", tmp_path / f"{name}.png", tmp_path / f"{name}.svg")
    paper = typeset(*(tmp_path / f"{name}.tex" for name in cases))
    assert "deadlock" in paper and "699999999" in paper and "Cut short" in paper


@pytest.mark.parametrize("options, cause", [
    ("--no-title", "--no-title needs --picture"),
    ("--picture run.html --columns 2", "--columns needs a .svg or .tex")])
def test_an_option_that_would_do_nothing_is_refused(server, tmp_path, options, cause):
    assert cause in server.cli("simulate", "--config", "1,2,4", *options.split(), cwd=tmp_path,
                               code=2).stderr

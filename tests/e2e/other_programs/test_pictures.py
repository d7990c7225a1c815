"""What pictures show, in the programs that they are for."""

import re
import shlex

import pytest

from drawing import (chase, in_browser, played, stand_in_server, step, svg_shapes, svg_texts,
                     typeset, violation)
from harness import ROOT
from ringsynth.v1 import run_pb2

draw = pytest.fixture(stand_in_server, name="draw")

# Each with the text that a reader should see.
LABELS = {
    "</p><img src=x>&amp;": "</p><img src=x>&amp;",
    "<script>x=1</script>": "<script>x=1</script>",
    r"}\input{x}%$#^_~": r"}\input{x}%$#^_~",
    "\x1b[2J\r\n\u202e": r"\x1b[2J\x0d\x0a\xe2\x80\xae",
    "]]>\"--\u00e9\u74b0\uffff": "]]>\"--\u00e9\u74b0",
}


def test_the_terminal_shows_pending_moves_and_the_loop(draw, tmp_path):
    printed = draw(chase(["", "chase", "flee", "chase", "flee"])).stdout
    picture = (tmp_path / "run.txt").read_text()
    assert printed.startswith(picture)
    assert picture == """\
node          0  1  2  3  4
step 0        o  .  o  .  .   r1: look, stay
step 1, loop  o) .  o  .  .   r0: look, plan forward [chase]
step 2        o) .  o) .  .   r1: look, plan forward [flee]
step 3        o> .  o) .  .   r0: forward [chase]
step 4        .  o  o> .  .   r1: forward [flee]
as step 1     .  o  .  o  .   turned by 1 node
Loops for ever from step 1, 1 node further each time.
"""


def test_labels_stay_text_in_every_format(draw, tmp_path):
    printed = draw(chase(list(LABELS))).stdout
    assert not re.search("[\x00-\x09\x0b-\x1f\u202e]", printed)
    page = in_browser(tmp_path / "run.html", """return {
        text: document.querySelector("main").textContent,
        active: document.querySelectorAll("script, img").length};""")
    assert page["active"] == 2  # The page's own script, and the probe.
    for text in printed, page["text"], "".join(svg_texts(tmp_path / "run.svg")):
        for seen in LABELS.values():
            assert seen.replace(" ", "") in text.replace(" ", "")

    paper = "".join(typeset(tmp_path / "run.tex").split())
    for seen in "</p><imgsrc=x>&amp;", r"}\input{x}%$#^_~", r"\x1b[2J", ']]>"--U+00E9U+74B0':
        assert seen in paper


def test_the_page_steps_through_the_run_and_round_its_loop(draw, tmp_path):
    draw(chase())
    assert not re.search(r"\b(src|href)=|url\(|@import", (tmp_path / "run.html").read_text())
    shown = in_browser(tmp_path / "run.html", """
        const seen = [];
        const note = () => seen.push([...document.querySelectorAll("h2")]
            .filter(each => each.offsetHeight > 0).map(each => each.textContent).join());
        const click = id => document.getElementById(id).click();
        const press = key => document.dispatchEvent(new KeyboardEvent("keydown", {key}));
        const wait = ms => new Promise(done => setTimeout(done, ms));
        note();
        click("next"); click("next"); note();
        click("back"); note();
        press("End"); note();
        press("ArrowRight"); note();
        slider.value = 3; slider.dispatchEvent(new Event("input")); note();
        click("play"); await wait(1000); note();
        click("play"); await wait(2000); note();
        return seen;""")
    assert shown == ["step 0", "step 2", "step 1, loop", "as step 1", "step 1, loop", "step 3",
                     "step 4", "step 4"]


@pytest.mark.parametrize("given, words, pointer, diamonds", [
    (played([[0, 2], [1, 1]], "COLLISION", **violation("COLLISION", 1, 0, 1)),
     "Collision after 1 step. Robots r0 and r1 are both on node 1, which the task forbids.",
     [1], 4),
    (played([[0, 5], [5, 0]], "COLLISION", **violation("SWAP", 5, 1, 0)),
     "Collision after 1 step. Robots r0 and r1 swap places between nodes 5 and 0, which the task "
     "forbids.", [0, 5], 4),
    (played([[0, 2], [0, 3]], "DEADLOCK", "EXPLORE", **violation("UNVISITED", 4)),
     "Deadlock: no robot will ever move. Node 4 is never visited.", [4], 2),
    (played([[0, 2], [0, 3], [0, 4], [0, 3]], "LOOP", "PERPETUAL", loop_start=1,
            **violation("ABANDONED", 2)),
     "Loops for ever from step 1. Node 2 is never visited again.", [2], 3),
    (played([[0, 2], [0, 3], [0, 2]], "LOOP", loop_start=0, **violation("ABANDONED", 3, 0)),
     "Loops for ever from step 0. Node 3 is never visited by r0.", [3], 3),
    (played([[0, 2]], "DEADLOCK", "GATHER", **violation("APART")),
     "Deadlock: no robot will ever move. The robots stay apart, on 2 nodes.", [], 0),
    (played([[0, 1], [1, 0], [0, 1]], "LOOP", "GATHER", loop_start=0, **violation("NEVER_STOP")),
     "Loops for ever from step 0. The robots never stop moving.", [], 0),
    (played([[0, 2], [0, 3]], "TRUNCATED", **violation("COLLISION", 1, 0, 1)),
     "Cut short after 1 step. The whole run fails the task.", [], 0),
    (played([[0, 3], [1, 4], [2, 5]], "EXPLORED", "EXPLORE"),
     "Explored after 2 steps: every node was visited, and the robots stop.", [], 0),
    (played([[0, 3], [1, 4]], "LOOP", "PERPETUAL", loop_start=0, loop_rotation=1),
     "Loops for ever from step 0, 1 node further each time. Every node is visited again and "
     "again.", [], 0),
])
def test_each_ending_is_told_and_its_place_marked(draw, tmp_path, given, words, pointer, diamonds):
    lines = draw(given, "--no-legend").stdout.splitlines()
    assert words in lines and words in (tmp_path / "run.html").read_text()
    assert words in " ".join(svg_texts(tmp_path / "run.svg"))
    assert [int(lines[0][column]) for line in lines
            for column, sign in enumerate(line) if sign == "^"] == pointer
    assert len(svg_shapes(tmp_path / "run.svg", stroke="#C4001A")) == diamonds


def test_lights_crashes_and_visits_show_without_colour(draw, tmp_path):
    steps = [step(0, "LOOK", "BACKWARD", [0, 1], "BACKWARD STAY"),
             step(0, "LIGHT", "BACKWARD", [0, 1], "BACKWARD STAY"),
             step(1, "CRASH", "STAY", [0, 1], "BACKWARD STAY"),
             step(0, "MOVE", "BACKWARD", [4, 1], "STAY STAY")]
    for each, lights in zip(steps, ["ab", "cb", "cb", "cb"]):
        each.update(lights=lights, pending_lights="cb")
        each["actions"][0]["light"] = "cb"[each["actions"][0]["robot"]]
    draw(run_pb2.Run(nodes=5, scheduler="SCHEDULER_ASYNC", task="TASK_EXPLORE", start=[0, 1],
                     start_lights="ab", steps=steps, ending="ENDING_TRUNCATED"))
    assert (tmp_path / "run.txt").read_text() == """\
node       0  1  2  3  4
step 0    (a  b  .  .  .   r0: look, plan light c, backward
step 1    (a  b  .  .  .   r0: light c
step 2    (c  B  .  .  .   r1: crash
step 3    <c  B  .  .  .   r0: backward
cut short  -  B  .  .  c
(a letter is a robot's light; a capital has crashed; - is a visited node)
Cut short after 4 steps.
"""
    texts = svg_texts(tmp_path / "run.svg")
    signs = [text for text in texts if re.fullmatch(r"[a-c]\d?", text)]
    assert signs[:12] == "a0 c b1 a0 c b1 c0 b1 c0 b1 b1 c0".split()
    assert {"r0 with light a", "new light", "pending light", "crashed", "visited"} <= set(texts)
    # Two strokes in each of three scenes, and in the legend.
    assert len(svg_shapes(tmp_path / "run.svg", **{"stroke-width": "1.4"})) == 8
    # Two nodes in four scenes, three in the last, and the legend.
    assert (tmp_path / "run.svg").read_text().count('fill="#00875F"') == 12


@pytest.mark.parametrize("damage", [
    lambda given: given.start.append(1),
    lambda given: given.steps[0].positions.__setitem__(0, 5),
    lambda given: given.steps[0].pending.pop(),
    lambda given: setattr(given.steps[0].actions[0], "robot", 2),
    lambda given: setattr(given, "loop_start", 5),
    lambda given: setattr(given, "ending", 0),
    lambda given: setattr(given, "start_lights", "abc"),
    lambda given: setattr(given.steps[0], "lights", "az"),
    lambda given: given.MergeFrom(run_pb2.Run(**violation("UNVISITED", 5))),
    lambda given: given.MergeFrom(run_pb2.Run(**violation("SWAP", 1, 0))),
    lambda given: given.MergeFrom(run_pb2.Run(**violation("ABANDONED", 1, 2))),
])
def test_a_malformed_run_is_refused(draw, tmp_path, damage):
    given = chase()
    damage(given)
    assert "malformed run" in draw(given, code=3).stderr
    assert not list(tmp_path.glob("run.*"))


@pytest.mark.parametrize("name, cause", [("run.png", ".svg"), ("absent/run.svg", "cannot write")])
def test_a_bad_file_name_is_refused_first(server, tmp_path, name, cause):
    result = server.cli("simulate", "-k", 3, "-n", 10, "--config", "1,2,4",
                        "--picture", tmp_path / name, code=2)
    assert cause in result.stderr and result.stdout == ""


@pytest.mark.parametrize("picture", ["run.svg", "grid.svg", "space-time.svg"])
def test_the_documented_command_makes_the_picture_in_the_docs(server, tmp_path, picture):
    manual = (ROOT / "docs/reference/pictures.md").read_text()
    command = re.search(f"^ringsynth (.* --picture {picture})$", manual, re.M)[1]
    (tmp_path / "client").symlink_to(ROOT / "client")
    server.cli(*shlex.split(command), cwd=tmp_path)
    assert (tmp_path / picture).read_text() == (ROOT / "docs" / picture).read_text()

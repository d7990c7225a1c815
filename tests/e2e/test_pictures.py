"""Pictures, opened in the programs that they are for."""

import html
import json
import os
import random
import re
import shlex
from concurrent import futures
from xml.etree import ElementTree

import grpc
import pytest

from harness import CLI, ROOT, run
from ringsynth.v1 import explain_pb2, ringsynth_pb2_grpc, run_pb2

SVG = "{http://www.w3.org/2000/svg}"
FORMATS = ["txt", "svg", "tex", "html"]

# Each with the text that a reader should see.
LABELS = {
    "</p><img src=x>&amp;": "</p><img src=x>&amp;",
    "<script>x=1</script>": "<script>x=1</script>",
    r"}\input{x}%$#^_~": r"}\input{x}%$#^_~",
    "\x1b[2J\r\n\u202e": r"\x1b[2J\x0d\x0a\xe2\x80\xae",
    "]]>\"--\u00e9\u74b0\uffff": "]]>\"--\u00e9\u74b0",
}


def step(robot, phase, move, positions, pending, rule=""):
    return {"actions": [{"robot": robot, "phase": f"PHASE_{phase}", "move": f"MOVE_{move}",
                         "rule": rule}],
            "positions": positions, "pending": [f"MOVE_{each}" for each in pending.split()]}


def chase(rules=("",) * 5):
    """Two robots that follow each other round five nodes, under ASYNC."""
    steps = [step(1, "LOOK", "STAY", [0, 2], "STAY STAY", rules[0]),
             step(0, "LOOK", "FORWARD", [0, 2], "FORWARD STAY", rules[1]),
             step(1, "LOOK", "FORWARD", [0, 2], "FORWARD FORWARD", rules[2]),
             step(0, "MOVE", "FORWARD", [1, 2], "STAY FORWARD", rules[3]),
             step(1, "MOVE", "FORWARD", [1, 3], "STAY STAY", rules[4])]
    return run_pb2.Run(nodes=5, scheduler="SCHEDULER_ASYNC", start=[0, 2], steps=steps,
                       ending="ENDING_LOOP", loop_start=1, loop_rotation=1)


def picture_options(stem):
    return [f"--picture={stem}.{form}" for form in FORMATS]


@pytest.fixture
def draw(tmp_path):
    """Has the CLI draw any run, which a stand-in server hands to it."""
    class StandIn(ringsynth_pb2_grpc.RingSynthServicer):
        def Simulate(self, request, context):
            return explain_pb2.SimulateResponse(run=self.run)

    stand_in, listener = StandIn(), grpc.server(futures.ThreadPoolExecutor(1))
    ringsynth_pb2_grpc.add_RingSynthServicer_to_server(stand_in, listener)
    port = listener.add_insecure_port("127.0.0.1:0")
    listener.start()

    def draw_run(given, code=0):
        stand_in.run = given
        return run(CLI, "simulate", "--server", f"127.0.0.1:{port}", "-k", 2, "-n", 5,
                   "--positions", "0,2", *picture_options(tmp_path / "run"), code=code)

    yield draw_run
    listener.stop(None)


def svg_texts(path):
    """Checks that it holds only plain shapes, all on the sheet."""
    root = ElementTree.parse(path).getroot()
    assert {each.tag.removeprefix(SVG) for each in root.iter()} <= {
        "svg", "title", "rect", "circle", "path", "text"}
    for each in root:
        numbers = [each.get(name) for name in ("x", "y", "cx", "cy") if each.get(name)]
        numbers += re.findall(r"[^MLZ ]+", each.get("d", ""))
        assert all(0 <= float(x) <= float(root.get("width")) for x in numbers[0::2])
        assert all(0 <= float(y) <= float(root.get("height")) for y in numbers[1::2])
    return [each.text or "" for each in root.iter(SVG + "text")]


def typeset(*paths):
    """The text of an article with these pictures, each of which must fit its page."""
    folder = paths[0].parent
    (folder / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}"
        + "".join(rf"\noindent\input{{{path.name}}}\newpage" for path in paths)
        + r"\end{document}")
    log = run("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex", cwd=folder).stdout
    assert "Overfull" not in log and "Warning" not in log
    return run("pdftotext", "-raw", folder / "paper.pdf", "-").stdout


def in_browser(path, body):
    """What an async function with this body returns in the page."""
    probe = path.with_name("probe.html")
    probe.write_text(path.read_text() + f"""<script>(async () => {{ {body} }})().then(
        result => {{ document.title = JSON.stringify(result); }});</script>""")
    dom = run("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
              "--disable-background-networking", "--disable-component-update", "--disable-sync",
              *(["--no-sandbox"] if os.geteuid() == 0 else []),
              f"--user-data-dir={path.parent / 'profile'}", "--virtual-time-budget=5000",
              "--dump-dom", probe.as_uri()).stdout
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))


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


def test_an_abridged_run_keeps_the_start_of_its_loop(draw, tmp_path):
    long = chase()
    steps = [long.steps[0]] * 300 + list(long.steps[1:]) + [long.steps[0]] * 300
    draw(run_pb2.Run(nodes=5, scheduler=long.scheduler, start=long.start, steps=steps,
                     ending=long.ending, loop_start=300))
    text = " ".join(svg_texts(tmp_path / "run.svg"))
    assert "step 300, loop" in text and "as step 300" in text
    hidden = sum(map(int, re.findall(r"then (\d+) steps not shown", text)))
    assert hidden + text.count(": ") == len(steps)


@pytest.mark.parametrize("damage", [
    lambda given: given.start.append(1),
    lambda given: given.steps[0].positions.__setitem__(0, 5),
    lambda given: given.steps[0].pending.pop(),
    lambda given: setattr(given.steps[0].actions[0], "robot", 2),
    lambda given: setattr(given, "loop_start", 5),
    lambda given: setattr(given, "ending", 0),
])
def test_a_malformed_run_is_refused(draw, tmp_path, damage):
    given = chase()
    damage(given)
    assert "malformed run" in draw(given, code=3).stderr
    assert not list(tmp_path.glob("run.*"))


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


@pytest.mark.parametrize("name, cause", [("run.png", ".svg"), ("absent/run.svg", "cannot write")])
def test_a_bad_file_name_is_refused_first(server, tmp_path, name, cause):
    result = server.cli("simulate", "-k", 3, "-n", 10, "--config", "1,2,4",
                        "--picture", tmp_path / name, code=2)
    assert cause in result.stderr and result.stdout == ""


def test_the_documented_command_makes_the_picture_in_the_docs(server, tmp_path):
    manual = (ROOT / "docs/pictures.md").read_text()
    command = re.search(r"^ringsynth (.* --picture docs/run\.svg)$", manual, re.M)[1]
    (tmp_path / "docs").mkdir()
    server.cli(*shlex.split(command), cwd=tmp_path)
    assert (tmp_path / "docs/run.svg").read_text() == (ROOT / "docs/run.svg").read_text()

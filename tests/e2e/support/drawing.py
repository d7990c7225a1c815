"""Runs to draw, and the programs that pictures are for."""

import html
import json
import re
from concurrent import futures
from xml.etree import ElementTree

import grpc

from harness import CHROMIUM_FLAGS, CLI, run
from ringsynth.v1 import explain_pb2, ringsynth_pb2_grpc, run_pb2

SVG = "{http://www.w3.org/2000/svg}"
FORMATS = ["txt", "svg", "tex", "html"]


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


def played(states, ending, task="EXCLUSIVE_PERPETUAL", **fields):
    """An FSYNC run on six nodes through these positions."""
    moves = {0: "MOVE_STAY", 1: "MOVE_FORWARD", 5: "MOVE_BACKWARD"}
    steps = [{"positions": after,
              "actions": [{"robot": robot, "phase": "PHASE_LOOK_AND_MOVE",
                           "move": moves[(node - before[robot]) % 6]}
                          for robot, node in enumerate(after)]}
             for before, after in zip(states, states[1:])]
    return run_pb2.Run(nodes=6, scheduler="SCHEDULER_FSYNC", task=f"TASK_{task}", start=states[0],
                       steps=steps, ending=f"ENDING_{ending}", **fields)


def violation(kind, node=None, *robots):
    return {"violation": {"kind": f"KIND_{kind}", "node": node, "robots": robots}}


def picture_options(stem):
    return [f"--picture={stem}.{form}" for form in FORMATS]


def stand_in_server(tmp_path):
    """Has the CLI draw any run, which a stand-in server hands to it."""
    class StandIn(ringsynth_pb2_grpc.RingSynthServicer):
        def Simulate(self, request, context):
            return explain_pb2.SimulateResponse(run=self.run, conclusion={"final": True})

    stand_in, listener = StandIn(), grpc.server(futures.ThreadPoolExecutor(1))
    ringsynth_pb2_grpc.add_RingSynthServicer_to_server(stand_in, listener)
    port = listener.add_insecure_port("127.0.0.1:0")
    listener.start()

    def draw_run(given, *options, code=0):
        stand_in.run = given
        return run(CLI, "simulate", "--server", f"127.0.0.1:{port}", "-k", 2, "-n", 5,
                   "--positions", "0,2", *picture_options(tmp_path / "run"), *options, code=code)

    yield draw_run
    listener.stop(None)


def svg_texts(path):
    """Checks that it holds only plain shapes, all on the sheet."""
    root = ElementTree.parse(path).getroot()
    assert {each.tag.removeprefix(SVG) for each in root.iter()} <= {
        "svg", "title", "rect", "circle", "path", "text"}
    _, _, width, height = map(float, root.get("viewBox").split())
    for each in root:
        numbers = [each.get(name) for name in ("x", "y", "cx", "cy") if each.get(name)]
        numbers += re.findall(r"[^MLZ ]+", each.get("d", ""))
        assert all(0 <= float(x) <= width for x in numbers[0::2])
        assert all(0 <= float(y) <= height for y in numbers[1::2])
    return [each.text or "" for each in root.iter(SVG + "text")]


def svg_shapes(path, **attributes):
    """The points of each path with these attributes."""
    return [[tuple(map(float, point.split())) for point in re.findall("[^MLZ]+", each.get("d"))]
            for each in ElementTree.parse(path).iter(SVG + "path")
            if attributes.items() <= each.attrib.items()]


def font_sizes(path):
    """Of each piece of text in an uncompressed PDF, as it is scaled on the page."""
    for page in re.findall(rb"/Length \d+ *\n>>\nstream\n(.*?)endstream", path.read_bytes(), re.S):
        scales = [1.0]
        words = re.sub(rb"\((?:\\.|[^\\)])*\)", b"", page).split()
        for i, word in enumerate(words):
            if word == b"q":
                scales.append(scales[-1])
            elif word == b"Q":
                scales.pop()
            elif word == b"cm":
                scales[-1] *= float(words[i - 3])
            elif word == b"Tf":
                yield scales[-1] * float(words[i - 1])


def typeset(*paths):
    """The text of an article with these figures. Each must fit its page with a caption, and
    have no letter below 7 pt."""
    folder = paths[0].parent
    (folder / "paper.tex").write_text(
        r"\pdfcompresslevel=0 \documentclass{article}\usepackage{tikz}\begin{document}"
        + "".join(rf"\begin{{figure}}[p]\input{{{path.name}}}\caption{{A run.}}\end{{figure}}"
                  r"\clearpage" for path in paths)
        + r"\end{document}")
    log = run("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex", cwd=folder).stdout
    assert "Overfull" not in log and "Warning" not in log
    assert 7 <= min(font_sizes(folder / "paper.pdf")) < 8
    return run("pdftotext", "-raw", folder / "paper.pdf", "-").stdout


def in_browser(path, body):
    """What an async function with this body returns in the page."""
    probe = path.with_name("probe.html")
    probe.write_text(path.read_text() + f"""<script>(async () => {{ {body} }})().then(
        result => {{ document.title = JSON.stringify(result); }});</script>""")
    dom = run("chromium", *CHROMIUM_FLAGS,
              f"--user-data-dir={path.parent / 'profile'}", "--virtual-time-budget=5000",
              "--dump-dom", probe.as_uri()).stdout
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))

"""A class graph in Graphviz's language, and as the picture that Graphviz makes of it."""

import shutil
import subprocess
from typing import TYPE_CHECKING, Optional, Sequence

from ringsynth.values import Verdict

if TYPE_CHECKING:
    from ringsynth.graphs import GraphClass

# Beyond these, names are too small to read, and the layered layout is slow.
_MOST_NAMED = 150
_MOST_NAMED_EDGES = 600

# Pale behind a name, and strong for a dot. Blue and orange differ to colour-blind eyes too.
_COLOURS = {Verdict.HOLDS: ("#D6E9F8", "#0072B2"), Verdict.FAILS: ("#FBDDC4", "#D55E00")}
_GREY = ("#EEEEEE", "#888888")


def has_names(classes: Sequence["GraphClass"]) -> bool:
    return (len(classes) <= _MOST_NAMED
            and sum(len(each.successors) for each in classes) <= _MOST_NAMED_EDGES)


def source(classes: Sequence["GraphClass"], names: bool) -> str:
    if names:
        # Left to right, since a notebook shrinks a wide picture but scrolls a tall one.
        lines = ['graph [layout=dot, rankdir=LR, pack=6, nodesep=0.1, ranksep=0.25]',
                 'node [shape=box, style="filled,rounded", fontname=Helvetica, fontsize=10, '
                 'height=0.3, margin="0.08,0.03"]',
                 'edge [color="#555555", arrowsize=0.6]']
    else:
        lines = ['graph [layout=sfdp, overlap=true, outputorder=edgesfirst, size="9,9!"]',
                 "node [shape=point, width=0.06]",
                 'edge [color="#55555566", arrowsize=0.4]']
    for at, each in enumerate(classes):
        pale, strong = _COLOURS.get(Verdict.UNDECIDED if each.verdict is None else each.verdict,
                                    _GREY)
        where = ("@" + ",".join(map(str, each.name.nodes)) if each.name.nodes
                 else f"({', '.join(map(str, each.name.gaps))})")
        name = _quoted(f"{where} {each.name.lights}".rstrip())
        cost = "" if each.worst_moves is None else (
            f"\\n{each.worst_moves} move{'' if each.worst_moves == 1 else 's'}")
        caption = name + (r"\nfails" if each.verdict is Verdict.FAILS else cost)
        lines.append(f'{at} [color="{strong}", ' + (
            f'fillcolor="{pale}", label="{caption}"]' if names else f'tooltip="{caption}"]'))
    lines += [f"{at} -> {to}" for at, each in enumerate(classes) for to in each.successors]
    return "digraph classes {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def svg(text: str, timeout: Optional[float]) -> str:
    """An OSError says why there is none."""
    program = shutil.which("dot")
    if program is None:
        raise FileNotFoundError("drawing a class graph needs Graphviz, and its program dot is "
                                "not on the PATH; on Debian, run: apt install graphviz")
    try:
        done = subprocess.run([program, "-Tsvg"], input=text, capture_output=True,
                              encoding="utf-8", timeout=timeout)
    except subprocess.TimeoutExpired:
        raise TimeoutError(f"Graphviz did not finish in {timeout:g} seconds") from None
    if done.returncode != 0:
        raise OSError(f"Graphviz failed: {done.stderr.strip()[:300]}")
    return done.stdout


def _quoted(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"')

"""What a newcomer to graphs gets wrong, and what the program says about it."""

import re
import shlex

import pytest

from harness import CLI, run
from ringsynth import Problem
from ringsynth.wire import start_set

PATROL = "-k 2 --task perpetual --exclusive --visibility 1 --chirality --colours 2"
LINES = "-k 2 --graph line:3..5 --visibility 2 --one-algorithm"
GRID = "graph grid\nrobots 2\nvisibility 1\n"
LINE = "graph line\nrobots 2\nvisibility 1\n"
ON_GRID = "verify FILE --graph grid:3x3"
ON_LINE = "verify FILE --graph line:4"
SYNTH = "synth -k 2 --graph grid:3x3"
HASH = "since # begins a comment"

# The command, its FILE, the exit code, and what it says. After a ! is what it does not say.
MISTAKES = [
    (f"explain {LINES} --config '@0,2 on line:5'", "", 0, "@0,2"),
    (f"simulate {LINES} --config '@2,4 on line:5'", "", 0, "line:5"),
    (f"move {LINES} --config '@4,2 on line:5'", "", 0, "!no node"),
    (f"synth {LINES} --start @0,2 --start '@0,4 on line:5'", "", None, "4 starts"),
    (f"explain {LINES} --config @2,4", "", 2, 'read on line:3 unless it ends as in "on line:5"'),
    (f"explain {LINES} --config '@0,2 on line:6'", "", 2, "it is on line:6"),
    ("synth --graph edges:a-b,b-c --start '@a,c on edges:a-b,b-c'", "", 0, "possible"),
    (ON_GRID, GRID + "# / # [a] . / . -> east", 1, HASH),
    (ON_GRID, GRID + "# x / x [a] . / . -> east", 1, "!" + HASH),
    (ON_LINE, LINE + "# [a] . -> right", 1, HASH),
    (ON_LINE, LINE + "# . [a] a -> right\n# so [a] -> waits", 1, "!" + HASH),
    (ON_LINE, LINE + ". [a] # -> left", 2, HASH),
    (ON_GRID, GRID + ".\n. [a] . -> north\n#", 2, HASH),
    (ON_GRID, GRID + "# Go up.\n.\n. [a] . -> north", 2, "!" + HASH),
    (ON_GRID, GRID + "nodes rows > 3", 2, "remove its nodes line"),
    (ON_GRID + " --start tower-free", GRID + "nodes rows > 3", 1, "!--start claimed"),
    (f"synth {PATROL} --graph grid:3x3..4 --one-algorithm --start @0,4:ab", "", None, "ROW.COLUMN"),
    (f"synth {PATROL} --graph grid:3..4x3 --one-algorithm --start @0,4:ab", "", None, "!warning"),
    (f"synth {PATROL} --graph grid:2x3..4 --one-algorithm --any-start", "", 0, "@0.0,"),
    ("verify FILE --graph line:4..5", LINE + "start @0,3", 1, "Run below on line:4"),
    ("verify FILE", "graph line:3..4\nrobots 2\nvisibility 1\n", 1, "on line:3 and line:4"),
    ("verify FILE", GRID, 2, "as in --graph grid:4x4"),
    ("simulate FILE --start @0,1", "graph line:4\nvisibility 1\n", 2, "as in --graph line:4"),
    (ON_GRID, GRID + "start @0,5.5", 2, 'grid:3x3 has no node "5.5"'),
    (ON_GRID, GRID + "start @0,1 on grid:3x4", 2, "only for grid:3x4"),
    (ON_LINE, "visibility 1\nx [a] . -> right", 2, 'for rings unless it has a line such as '
                                                   '"graph line"'),
    (ON_LINE, LINE + "x [a] _ -> left", None, 'change the move, or the node that it goes to'),
    (SYNTH + " --start '@(0,0),(2,2)'", "", 2, "ROW.COLUMN"),
    (SYNTH + " --start '(0,0),(2,2)'", "", 2, "ROW.COLUMN"),
    (SYNTH + " --start @0.0,3.0", "", 2, "ROW.COLUMN 0.0 to 2.2"),
    (SYNTH + " --start 'corner a a'", "", 2, "ROW.COLUMN"),
    (ON_GRID, GRID + "start @(0,0)", 2, "ROW.COLUMN"),
    ("synth --graph edges:a-b,b-c --start @a,z", "", 2, "its nodes are a, b, c"),
    (SYNTH + " --strategy-id k2-grid3x4-fsync-moves-t0123456789abcdef", "", 3, "graph, the model"),
    ("export -k 2 --graph grid:2x3 --format dimacs", "", 3, "as --start"),
    (ON_LINE, GRID, 2, "is for grids, not for line:4"),
    (ON_GRID, GRID + "nodes cols >= 3", 2, "rows, columns and n"),
    (ON_GRID, "graph grid 3x3", 2, 'did you mean "grid:3x3"'),
    (ON_GRID, "graph grid\nrobots 2\nx\n. [a] . -> east\n.", 2, '"visibility 1"'),
    (ON_GRID, GRID + "W / . [a] . / . -> east", 2, "a wall is x"),
    ("synth -k 2 --graph path:5", "", 2, 'did you mean "line:5"'),
    ("synth -k 2 --graph cycle:5", "", 2, 'did you mean "ring:5"'),
    ("synth -k 2 --graph 3x3", "", 2, 'did you mean "grid:3x3"'),
    ("synth -k 2 --graph grid3x3", "", 2, 'did you mean "grid:3x3"'),
    ("synth -k 2 --graph FILE", "0 1 0\n1 0 1\n0 1 0\n", 2, "adjacency matrix"),
    (f"synth {LINES}", "", None, "on line:3, line:4 and line:5"),
]


@pytest.mark.parametrize("command, content, code, said", MISTAKES)
def test_it_says_what_to_do(server, tmp_path, command, content, code, said):
    path = tmp_path / "mine"
    path.write_text(content)
    result = server.cli(*[path if word == "FILE" else word for word in shlex.split(command)],
                        code=code)
    text = " ".join((result.stdout + result.stderr).split())
    assert said[1:] not in text if said.startswith("!") else said in text


@pytest.mark.parametrize("starts", ["--any-start", "--start @0.0,1.0:ab"])
def test_the_advice_for_other_sizes_works(server, tmp_path, starts):
    path = tmp_path / "found.rules"
    server.cli("export", *f"{PATROL} --graph grid:2..3x3..4 --one-algorithm {starts}".split(),
               "-o", path)
    assert server.json("verify", path)["starts"] == 4
    advice = server.cli("verify", path, "--graph", "grid:5x5", code=2).stderr
    line = re.search(r'change its graph line to "(.*)"', advice)[1]
    path.write_text(re.sub(r"(?m)^graph .*", line, path.read_text()))
    assert server.json("verify", path, "--graph", "grid:5x5", code=None)["starts"] == 1


@pytest.mark.parametrize("form", ["csv", "jsonl"])
@pytest.mark.parametrize("graph", ["grid:2x3", "edges:a-b,b-c,c-d,b-e"])
def test_a_table_is_verified_on_its_own_graph(server, tmp_path, graph, form):
    path = tmp_path / f"table.{form}"
    server.cli("export", "-k2", "--graph", graph, "-o", path)
    assert server.json("verify", path) == server.json("verify", path, "--graph", graph)


def test_the_help_shows_starts_by_nodes():
    for command in ("synth", "explain"):
        assert "@" in run(CLI, command, "--help").stdout


def test_python_names_the_right_argument():
    with pytest.raises(TypeError, match="graph="):
        Problem(2, "grid:3x3")
    with pytest.raises(TypeError, match=r"Start\(nodes="):
        start_set(("@0.0,0.2",))

"""SweepCell gives the CLI's cells, and Draw makes the CLI's grid of them."""

import itertools
import json
import random

import pytest

from harness import SLOW, eventually, problem, refusal
from ringsynth.v1.files_pb2 import DrawRequest
from ringsynth.v1.model_pb2 import Problem
from ringsynth.v1.sweep_pb2 import Cell, SweepCellRequest

GAMES = ["SCHEDULER_FSYNC", "SCHEDULER_SSYNC"]
PAPER = [*GAMES, "SCHEDULER_ASYNC"]


def ask(server, **lists):
    return [server.stub.SweepCell(SweepCellRequest(problem=Problem(**dict(zip(lists, values)))))
            for values in itertools.product(*lists.values())]


def drawn(server, cells, name="", **grid):
    request = DrawRequest(grid={"cells": cells, **grid}, format=name)
    return "".join(piece.text for piece in server.stub.Draw(request))


@pytest.mark.parametrize("flags, lists, marks", [
    ("-k2..4 -n3..6 --scheduler ssync,async --multiplicity strong,none",
     dict(robots=[2, 3, 4], nodes=[3, 4, 5, 6], scheduler=PAPER[1:],
          multiplicity=["MULTIPLICITY_STRONG", "MULTIPLICITY_NONE"]), {"yes", "no", "-", "6/7"}),
    ("-k3,4 -n4..7 --scheduler fsync,ssync,async --start tower-free",
     dict(robots=[3, 4], nodes=[4, 5, 6, 7], scheduler=PAPER,
          starts=[{"kind": "KIND_TOWER_FREE"}]), {"yes", "no"}),
    ("-k3 -n6 --scheduler fsync,async --start gatherable",
     dict(robots=[3], nodes=[6], scheduler=PAPER[::2], starts=[{"kind": "KIND_GATHERABLE"}]),
     {"yes"}),
    ("--scheduler fsync,ssync,async --start 0,0,0,3",
     dict(robots=[4], nodes=[7], scheduler=PAPER, starts=[{"list": [{"gaps": [0, 0, 0, 3]}]}]),
     {"yes"}),
    ("--scheduler fsync,ssync --start 0,1,2 --start 1,1,1",
     dict(robots=[3], nodes=[6], scheduler=GAMES,
          starts=[{"list": [{"gaps": [0, 1, 2]}, {"gaps": [1, 1, 1]}]}]), {"no"}),
    ("-k1..2 -n5 --crashes 0,1 --any-start",
     dict(robots=[1, 2], nodes=[5], crashes=[0, 1], any_start=[True]), {"yes", "?"})],
    ids=lambda value: value if isinstance(value, str) else "")
def test_cells_and_grids_are_the_clis(server, flags, lists, marks):
    cells = ask(server, **lists)
    assert marks <= {cell.mark for cell in cells}
    random.Random(1).shuffle(cells)
    for name in ("text", "markdown", "latex", "html", "csv"):
        assert drawn(server, cells, name) == server.cli(
            "synth", *flags.split(), "--format", name, code=None).stdout
    ours, theirs = (json.loads(text) for text in (
        drawn(server, cells, "json"),
        server.cli("synth", *flags.split(), "--json", code=None).stdout))
    for record in ours["cells"] + theirs["cells"]:
        del record["cached"], record["seconds"]
    assert ours == theirs


def test_a_cell_names_the_problem_that_has_its_strategy(server):
    [cell] = ask(server, robots=[3], nodes=[7], starts=[{"kind": "KIND_TOWER_FREE"}])
    assert cell.strategy_id == server.json("synth", "-k3", "-n7", "--start=tower-free")[
        "strategy_id"]
    assert cell.problem == Problem(robots=3, nodes=7, starts={"kind": "KIND_TOWER_FREE"})


def test_a_cell_out_of_time_ends_its_solve(start_server):
    server = start_server()
    cell = server.stub.SweepCell(SweepCellRequest(problem=SLOW, budget_seconds=.25))
    assert (cell.mark, cell.reason) == ("?", "out of time after 250ms")
    assert not cell.contradictory
    eventually(lambda: not server.arenas())


def test_a_contradiction_is_a_cell_if_it_has_a_place(server):
    [cell] = ask(server, robots=[2], nodes=[5], crashes=[2])
    assert cell.contradictory and cell.reason.startswith("refused: crashes is 2")
    for bad in (SweepCellRequest(problem=problem(3, 2)),
                SweepCellRequest(problem=problem(3, 9), budget_seconds=float("nan"))):
        assert refusal(server.stub.SweepCell, bad)[0] == "INVALID_ARGUMENT"


def test_a_grid_may_keep_its_order_and_have_holes(server):
    cells = ask(server, robots=[4, 3], nodes=[9, 7])
    assert drawn(server, cells[:3], in_order=True).splitlines()[2:5] == [
        "k    n=9  n=7", "4    yes  yes", "3  11/12"]


def undecided(robots, nodes, reason="why", **fields):
    return Cell(problem=Problem(robots=robots, nodes=nodes, **fields), answer="ANSWER_UNDECIDED",
                reason=reason)


@pytest.mark.parametrize("cells, words", [
    ([], "no cell"),
    ([undecided(3, 9)] * 2, "place of an earlier cell"),
    ([undecided(3, 9), undecided(3, 8, chirality=True)], "differ"),
    ([undecided(3, 9), undecided(3, 8, starts={"kind": "KIND_ALL"})], "differ"),
    ([undecided(3, 9, "=1+1")], "start with a letter"),
    ([undecided(i, i) for i in range(3, 104)], "10,000 problems")])
def test_a_misleading_grid_is_refused(server, cells, words):
    code, message = refusal(drawn, server, cells)
    assert code == "INVALID_ARGUMENT" and words in message


def test_a_reason_stays_text(server):
    page = drawn(server, [undecided(3, 9, "a <script>\n")], "html")
    assert r"a &lt;script&gt;\x0a" in page

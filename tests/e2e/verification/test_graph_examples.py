"""The rule files for lines, grids and tori hold where the manual says that they do."""

import csv

import pytest

from algorithms import EXAMPLES
from harness import ROOT

WAYS = ("north", "east", "south", "west")


@pytest.mark.parametrize("name, graphs, count", [
    ("line-patrol", "line:2..30", 29),
    ("grid-sweep", "grid:2..30x2..30", 29 * 29),
    ("grid-pair", "grid:2..30x2..30", 29 * 29),
    ("torus-patrol", "torus:4..30x4..30", 27 * 27)])
def test_an_example_holds_on_every_size(server, name, graphs, count):
    report = server.json("verify", EXAMPLES / f"{name}.rules", "--graph", graphs)
    assert (report["verdict"], len(report["graphs"])) == ("holds", count)
    assert report["starts"] >= count


def test_the_pair_starts_from_any_two_neighbours(server):
    report = server.json("verify", EXAMPLES / "grid-pair.rules", "--graph", "grid:11x12")
    ordered_pairs = 2 * (11 * 11 + 10 * 12)
    # With chirality, only the half turn maps this grid to itself.
    assert report["starts"] == ordered_pairs // 2


def test_the_pair_decides_as_its_table_does(server):
    with open(ROOT / "tests/data/grid-pair.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) == 27
    for row in rows:
        north, east, south, west = (row[way] for way in WAYS)
        answer = server.json("move", EXAMPLES / "grid-pair.rules", "--graph", "grid:5x5",
                             f"--observation={north} / {west} [{row['own']}] {east} / {south}")
        assert (answer["move"], answer["light"]) == (row["move"], row["light"]), row


@pytest.mark.parametrize("name, graph, rule", [
    ("line-patrol", "line:6", "-> left"),
    ("grid-sweep", "grid:5x6", "-> east, c"),
    ("grid-pair", "grid:5x6", "-> stay, b"),
    ("torus-patrol", "torus:5x6", "-> stay, c")])
def test_an_example_fails_with_one_rule_less(server, tmp_path, name, graph, rule):
    changed = tmp_path / "changed.rules"
    changed.write_text((EXAMPLES / f"{name}.rules").read_text().replace(rule, "-> stay"))
    assert "fails" in server.cli("verify", changed, "--graph", graph, code=1).stdout

"""Spin, given the Promela export, must reach the verifier's verdicts.

SPIN_SEEDS=0-239 draws more mutants in the paper's model, and SPIN_SPECIMENS=320 more
algorithms in all models. SPIN_GRAPH_MUTANTS=200 draws more on graphs.
"""

import collections
import json
import os
import random
import re

import pytest

import specimens
import spin
from algorithms import (EXAMPLES, PAPER, as_jsonl, exported_rows, mutated_rules,
                        with_one_view_changed)

FIRST, LAST = map(int, os.environ.get("SPIN_SEEDS", "0-11").split("-"))
SPECIMENS = int(os.environ.get("SPIN_SPECIMENS", "16"))
SCHEDULERS = ["fsync", "ssync", "async"]
# Mutants are drawn until one ends in this way, or nearly all would be plain deadlocks.
OUTCOMES = ["bounded", "loop", "unbounded", "deadlock"]


def outcome_of(report):
    if report["verdict"] == "fails":
        return report["counterexample"]["ending"]
    assert report["verdict"] == "holds"
    return "unbounded" if report["worst_moves"] is None else "bounded"


def draw(server, chance, scheduler, as_table):
    """A problem, and the text of an algorithm for it."""
    if not as_table:
        nodes = chance.randint(6, 10)
        return ["-k", 3, "-n", nodes], mutated_rules(chance, nodes)
    robots, nodes = chance.choice([(3, 9), (4, 6), (4, 7), (4, 8), (5, 5)])
    ring = ["-k", robots, "-n", nodes]
    rows = exported_rows(server, *ring, "--scheduler", scheduler.replace("async", "ssync"))
    for index in chance.sample(range(len(rows)), chance.randint(1, 2)):
        rows[index] = with_one_view_changed(rows[index], chance)
    return ring, as_jsonl(rows)


@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
def test_spin_agrees_on_a_mutant(server, tmp_path, seed):
    chance = random.Random(seed)
    scheduler, wanted = SCHEDULERS[seed % 3], OUTCOMES[seed % 4]
    if (scheduler, wanted) == ("fsync", "unbounded"):  # FSYNC starves nobody.
        wanted = "bounded"
    for _ in range(2000):
        ring, text = draw(server, chance, scheduler, as_table=seed % 5 in (1, 4))
        question = [*ring, "--scheduler", scheduler, "-"]
        answer = server.cli("verify", *question, "--json", input=text, code=None)
        if answer.returncode == 2 and "the rule" in answer.stderr:
            continue
        report = json.loads(answer.stdout)
        if outcome_of(report) == wanted:
            break
    else:
        pytest.fail(f"no mutant ends as {wanted}")
    assert spin.check(server, tmp_path, *question, input=text) == report["verdict"], text


def test_spin_agrees_in_every_model(server, tmp_path):
    met = collections.defaultdict(collections.Counter)
    for seed in range(SPECIMENS):
        breeder = specimens.Breeder(server, seed)
        specimen = breeder.breed()
        verdict = spin.check(server, tmp_path, *specimen.question(), input=specimen.text())
        assert verdict == breeder.wanted, (seed, specimen.question(), specimen.text())
        met["task"][specimen.task, verdict] += 1
        for option in ["form", "scheduler", "multiplicity", "visibility", "chirality", "colours",
                       "crashes", "robots"]:
            met[option][getattr(specimen, option), verdict] += 1
    for option, counts in met.items():
        print(option, sorted(counts.items()))

    assert len(met["task"]) == 8 and min(met["task"].values()) == SPECIMENS // 8
    for option, values in [("form", specimens.FORMS), ("scheduler", specimens.SCHEDULERS),
                           ("multiplicity", specimens.MULTIPLICITIES), ("visibility", [0, 1, 2]),
                           ("chirality", [False, True]), ("colours", [1, 2, 3]),
                           ("crashes", [0, 1])]:
        for value in values:
            counts = [met[option][value, verdict] for verdict in ["holds", "fails"]]
            assert (min if SPECIMENS >= 300 else max)(counts) > 0, (option, value)


TOWER_RULES = "robots 3\n([1], a, [2], b) if a < b -> forward\n([1], a, [2], a) -> either\n"


@pytest.mark.parametrize("flags, rules, expected", [
    # In the paper's model, these gaps run from node to node.
    (["--start=-1,1,4"], TOWER_RULES, "holds"),
    # Robots that count less than the rules were written for.
    (["--start=-1,1,4", "--multiplicity=weak"], TOWER_RULES, "holds"),
    (["--start=-1,1,4", "--multiplicity=none"],
     "robots 3\n([1], a, [2], b) if a < b -> forward\n", "unclear"),
    (["--start=-1,1,4"], "robots 3\n([1], _, [2], _) -> forward\n", "unclear"),
    # Given chirality, a robot that would be disoriented goes clockwise.
    (["--start=6", "--task=perpetual", "--chirality"], "robots 1\n(_) -> either\n", "holds"),
])
def test_spin_reads_rules_as_the_robots_do(server, tmp_path, flags, rules, expected):
    question = ["-n", 7, "-k", rules.split()[1], *flags, "-"]
    server.cli("verify", *question, input=rules, code={"holds": 0, "unclear": 2}[expected])
    assert spin.check(server, tmp_path, *question, input=rules) == expected


@pytest.mark.parametrize("question, expected", [
    (["-k", 4, "-n", 7, "--scheduler", "ssync", "--synthesized"], "holds"),
    (["-k", 2, "-n", 9, EXAMPLES / "two-robots.rules"], "holds"),
    # Its starts fill two of Spin's arrays, and the one that fails is in the second.
    (["-k", 3, "-n", 180, PAPER, "--start", "all"], "fails"),
])
def test_spin_reads_other_models(server, tmp_path, question, expected):
    assert spin.check(server, tmp_path, *question) == expected


def test_a_lone_robot_that_never_rests_and_a_label_that_is_code(server, tmp_path):
    model = server.cli("export", "--format", "promela", "-k", 1, "-n", 4, "--scheduler", "async",
                       "-", input="robots 1\n*/ } é /* \\: (_) -> either\n").stdout
    assert spin.verdict(model, tmp_path) == "fails"


PAIR = "-k2 --start=@0,1:ab --task=perpetual --exclusive --colours=2"


@pytest.mark.parametrize("question", [
    f"--graph=grid:3x3 {PAIR} --visibility=1",
    f"--graph=grid:4x4 {PAIR} --visibility=2 --chirality --opaque",
    "--graph=line:7 -k3 --start=@2,3,4 --visibility=1 --multiplicity=none --colours=2 --crashes=1",
    "--graph=grid:2x3 -k3 --start=tower-free --task=explore --multiplicity=weak --scheduler=async",
    "--graph=torus:3x4 -k3 --start=@0,1,6 --scheduler=async",
    "--graph=hypercube:3 -k3 --start=@0,1,6 --multiplicity=none --scheduler=round-robin"])
def test_spin_confirms_a_strategy_on_a_graph(server, tmp_path, question):
    assert spin.check(server, tmp_path, *question.split(), "--synthesized") == "holds"


@pytest.mark.parametrize("question", [
    "--graph=line:8 -k2 --start=@0,1:ab --task=perpetual --visibility=1 --colours=2 "
    "--scheduler=ssync",
    "--graph=complete:3 -k2 --start=tower-free --scheduler=ssync"])
def test_spin_refutes_a_strategy_under_a_harder_scheduler(server, tmp_path, question):
    words = [*question.split(), "--synthesized-for=fsync"]
    server.cli("verify", *words, code=1)
    assert spin.check(server, tmp_path, *words) == "fails"


# An outer robot moves only if it sees the other, beyond the one between them.
FOLLOW = "robots 3\nvisibility 2\n. . [1] 1 1 -> right\n"
PASS = "robots 2\ntask explore\nvisibility 1\ncolours 3\n. [a] a -> right, b\n. [b] b -> left, c\n"
IN_A_GRID = "graph grid\nrobots 1\ntask perpetual\nvisibility 1\n"


@pytest.mark.parametrize("flags, rules, expected", [
    ("-n9 --start=@0,1,2", FOLLOW, "holds"),
    ("-n9 --start=@0,1,2 --opaque", FOLLOW, "fails"),
    ("--graph=line:7 --start=@2,3,4", "graph line\n" + FOLLOW, "holds"),
    ("--graph=line:7 --start=@2,3,4 --opaque", "graph line\n" + FOLLOW, "fails"),
    ("-n9 --start=@0,1,2 --exclusive", FOLLOW, "fails"),
    # They swap once, and never share a node.
    ("-n4 --start=@0,1", PASS, "holds"),
    ("-n4 --start=@0,1 --exclusive", PASS, "fails"),
    ("--graph=line:4 --start=@1,2 --exclusive", "graph line\n" + PASS, "fails"),
    ("--graph=grid:2x2 --start=@0", IN_A_GRID + "chirality\nx / x [1] . / . -> east\n", "holds"),
    # Without chirality, the adversary sends it back and forth.
    ("--graph=grid:2x2 --start=@0", IN_A_GRID + "x / x [1] . / . -> east\n", "fails"),
    ("--graph=grid:2x2 --start=@0", IN_A_GRID + "x / x [1] . / . -> west\n", "unclear"),
    ("--graph=grid:2x2 --start=@0", IN_A_GRID + "chirality\n_ / _ [1] . / _ -> east\n", "unclear"),
])
def test_spin_knows_walls_screens_and_collisions(server, tmp_path, flags, rules, expected):
    question = [*flags.split(), "-"]
    server.cli("verify", *question, input=rules, code=["holds", "fails", "unclear"].index(expected))
    assert spin.check(server, tmp_path, *question, input=rules) == expected


@pytest.mark.parametrize("seed", range(int(os.environ.get("SPIN_GRAPH_MUTANTS", "4"))))
def test_spin_agrees_on_a_mutant_of_the_grid_pair(server, tmp_path, seed):
    chance = random.Random(seed)
    rules = (EXAMPLES / "grid-pair.rules").read_text()
    for _ in range(2000):
        arrow = chance.choice(list(re.finditer(r"-> .*", rules)))
        other = chance.choice(["north", "east", "south", "west", "stay"])
        text = (f"{rules[:arrow.start()]}-> {other}{chance.choice(['', ', a', ', b'])}"
                + rules[arrow.end():])
        question = [f"--graph=grid:{chance.randint(2, 4)}x{chance.randint(3, 5)}", "-"]
        if server.cli("verify", *question, input=text, code=None).returncode == seed % 2:
            break
    else:
        pytest.fail("no mutant ends as wanted")
    assert spin.check(server, tmp_path, *question, input=text) == ["holds", "fails"][seed % 2], text


def test_export_refusals(server):
    promela = ["export", "--format", "promela", "-n", 8]
    assert "limit for Promela is 16" in server.cli(*promela, "-k", 17, code=3).stderr
    huge = "robots 3\n(a, n * 1000000000) -> stay"
    assert "32-bit" in server.cli(*promela, "-k", 3, "-", input=huge, code=3).stderr

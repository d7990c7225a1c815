"""A verdict names its starts, and an export keeps them."""

import os
import random
import re

import numpy
import pytest

from algorithms import PAPER
from ringsynth import Lab, Problem, RingSynthError, Rules, Start

PATROL = "-k2 -n6 --task perpetual --visibility 1 --colours 2".split()
EXPORTS = int(os.environ.get("RINGSYNTH_TEST_EXPORTS", 60))


def test_an_impossibility_names_its_starts_and_the_wider_question(server):
    text = server.cli("synth", *PATROL, code=1).stdout
    assert "from any of the 3 tower-free starts with all lights a." in text
    wider = re.search(r"give (--[\w -]+)\.", text)[1]
    server.cli("synth", *PATROL, *wider.split())
    with Lab(server.address) as lab:
        summary = lab.synthesize(Problem(2, 6, task="perpetual", visibility=1, colours=2))
        assert not summary and summary.classes is None
        assert summary.conclusion.starts == "tower-free starts with all lights a"
        assert lab.synthesize(summary.conclusion.alternative)
    for name in ("text", "markdown", "latex", "html", "json"):
        grid = server.cli("synth", *PATROL, "--format", name).stdout.replace("{}", "")
        assert "tower-free, with all lights a" in grid
        assert name == "json" or wider in grid


def random_problem(chance):
    robots = chance.choice([2, 3, 3, 4])
    nodes = robots + chance.randint(1, 4)
    if chance.random() < 0.2:
        scheduler = chance.choice(["fsync", "ssync", "async"])
        model = {"scheduler": scheduler, "method": chance.choice([None, "table-free", "search"])}
    else:
        model = {"scheduler": chance.choice(["fsync", "fsync", "ssync", "async", "sequential",
                                             "round-robin"]),
                 "task": chance.choice(["gather", "explore", "perpetual", "exclusive-perpetual"]),
                 "multiplicity": chance.choice(["strong", "weak", "local-strong", "local-weak",
                                                "none"]),
                 "visibility": chance.choice([0, 0, 1, 2]), "chirality": chance.random() < 0.3,
                 "colours": chance.choice([1, 2]), "crashes": int(chance.random() < 0.1),
                 "any_start": chance.random() < 0.3}
    places = sorted(chance.sample(range(1, nodes), robots - 1))
    start = Start(tuple(b - a - 1 for a, b in zip([0, *places], [*places, nodes])),
                  "".join(chance.choices("ab"[:model.get("colours", 1)], k=robots)))
    return Problem(robots, nodes, starts=chance.choice([(), (), "rigid", (start,)]), **model)


def test_whatever_is_exported_verifies_as_it_is(start_server):
    server, chance, solved = start_server("--synthesis-work=300000"), random.Random(1), set()
    with Lab(server.address) as lab:
        while len(solved) < EXPORTS:
            problem = random_problem(chance)
            try:
                summary = lab.synthesize(problem)
            except RingSynthError as error:
                assert error.reason in ("limit", "no-start"), problem
                continue
            # Where only the gathered class is served, there is nothing to verify.
            trivial = summary.worst_cost == 0 or (summary.table_free and problem.robots == 2)
            if trivial or not (summary and summary.conclusion.final):
                continue
            solved.add(problem)
            for name in ["csv", "jsonl"] + ["rules"] * bool(summary.rules):
                exported = Rules(lab.export(problem, name).text)
                report = lab.verify(exported, problem.nodes)
                assert report.holds and report.problem.scheduler == problem.scheduler, problem
    assert len({problem.task for problem in solved}) == 4


@pytest.mark.parametrize("command", ["synth -k3 -n7 -o a.rules",
                                     "simulate --config 1,2,4 -o f.pdf"])
def test_a_format_that_a_command_lacks_is_refused(server, tmp_path, command):
    server.cli(*command.split(), cwd=tmp_path, code=2)
    assert not os.listdir(tmp_path)


def test_generalize_writes_rules_without_a_warning(server, tmp_path):
    assert "format" not in server.cli("generalize", "-k2", "-o", tmp_path / "g.rules").stderr


def test_python_takes_starts_and_rings_in_the_usual_shapes(server):
    with Lab(server.address) as lab:
        for starts in ((1, 2, 3), [1, 2, 3], numpy.array([1, 2, 3]), numpy.array([[1, 2, 3]])):
            assert lab.verify(PAPER, 9, starts=starts).starts == 1
            assert lab.synthesize(Problem(3, 9, "async", starts=starts)).starts == 1
        assert len(lab.verify(PAPER, numpy.array([5, 7, 9])).rings) == 3
        with pytest.raises(ValueError, match="starts is empty"):
            lab.verify(PAPER, 9, starts=[])


def test_a_table_keeps_many_starts_and_fails_if_it_loses_rows(server):
    starts = [f"--start={a},{b},{57 - a - b}" for a in range(11) for b in range(11, 21)]
    table = server.cli("export", "--multiplicity=weak", *starts, "--format=csv").stdout
    assert server.json("verify", "-n60", "-", input=table)["starts"] == 110
    sheet = server.cli("export", "-k4", "-n9", "--scheduler=ssync", "--format=csv").stdout
    server.cli("verify", "-n9", "-", input=sheet.replace("made_for", "Made For"))
    rows = server.cli("export", "-k4", "-n9", "--scheduler=ssync").stdout.splitlines(True)
    server.cli("verify", "-n9", "-", input="".join(rows[:2]), code=1)

"""A verdict names its starts, an export keeps them, and advice can be followed."""

import os
import random
import re
import signal
import subprocess

import numpy
import pytest

from algorithms import PAPER
from harness import CLI, SLOW, environment, eventually, run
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


def private(tmp_path, command, code=0, **env):
    result = run(CLI, *command.split(), code=code, env={"RINGSYNTH_CACHE_DIR": tmp_path} | env)
    return result.stdout + result.stderr


def test_the_advice_on_a_search_that_memory_cuts_leads_to_its_end(tmp_path):
    search = "synth -k5 -n30 --scheduler async"
    [flag] = re.findall(r"\((--\S+memory)\)",
                        private(tmp_path, search, 3, RINGSYNTH_SYNTHESIS_MEMORY="1MiB"))
    [variable] = re.findall(r"RINGSYNTH_\w+", private(tmp_path, f"{search} {flag} 4GiB", 2))
    refusal = private(tmp_path, search, 3, **{variable: "4GiB"})
    assert flag in refusal and "--memory-budget" in refusal
    private(tmp_path, search, **{variable: "4GiB"}, RINGSYNTH_MEMORY_BUDGET="5GiB")


def test_other_advice_works(server):
    run_of_ten = ("simulate -n1000 --scheduler async "
                  "--positions 6,45,119,299,389,443,489,696,877,921")
    more = re.search(r"give (--max-steps \d+)", server.cli(*run_of_ten.split()).stdout)[1]
    assert server.json(*run_of_ten.split(), *more.split())["run"]["ending"] == "gathered"
    assert "--colours?" in server.cli("synth", "-k2", "-n6", "--lights", "2", code=2).stderr
    assert "least" not in server.cli("synth", "-k3", "-n7", "--task=explore", "--minimize",
                                     code=2).stderr
    assert "-r1" in server.cli("export", "-k4", "-n1001", "--scheduler=async", "--format=c",
                               "--start=tower-free", "--method=table-free").stdout


def test_a_killed_private_server_is_named(tmp_path):
    words = f"synth -k{SLOW.robots} -n{SLOW.nodes} --scheduler ssync".split()
    with subprocess.Popen([CLI, *words], stderr=subprocess.PIPE, text=True, env=environment(
            RINGSYNTH_CACHE_DIR=tmp_path, RINGSYNTH_LOG_LEVEL="info")) as client:
        eventually(lambda: "solving" in client.stderr.readline())
        os.kill(int(run("pgrep", "-P", client.pid).stdout), signal.SIGKILL)
        assert "the private server was killed" in client.stderr.read()


def test_a_table_keeps_many_starts_and_fails_if_it_loses_rows(server):
    starts = [f"--start={a},{b},{57 - a - b}" for a in range(11) for b in range(11, 21)]
    table = server.cli("export", "--multiplicity=weak", *starts, "--format=csv").stdout
    assert server.json("verify", "-n60", "-", input=table)["starts"] == 110
    rows = server.cli("export", "-k4", "-n9", "--scheduler=ssync").stdout.splitlines(True)
    server.cli("verify", "-n9", "-", input="".join(rows[:2]), code=1)

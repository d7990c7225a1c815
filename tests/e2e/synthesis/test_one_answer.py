"""A question has one answer, whoever asks it and whichever command they use."""

import collections
import os
import random
import subprocess

import pytest

from harness import CLI, environment
from over_http import LISTEN, Port
from ringsynth import Client, Lab, Problem, RingSynthError
from seeded_questions import draw, rigid_view
from three_ways import Outcome, by_cli, by_http, by_python

QUESTIONS_OF_A_KIND = 40


@pytest.mark.parametrize("kind, engine", [
    ("exact", "exact"), ("table-free", "table-free"), ("async", "async"), ("cut", "async"),
    ("general", "general"), ("file", "file")])
def test_every_client_and_command_agrees(start_server, kind, engine):
    server = start_server(*LISTEN, *["--synthesis-work=60000"] * (kind == "cut"))
    port, chance, met = Port.of(server), random.Random(kind), collections.Counter()
    with Lab(server.address) as lab:
        for _ in range(QUESTIONS_OF_A_KIND):
            question = draw(kind, chance)
            answers = {command: by_http(port, question, command) for command in question.commands}
            for command, answer in answers.items():
                assert by_python(lab, question, command) == answer, (command, question)
                if command == "export" and not answer.refusal:
                    answer = Outcome(strategy_id=answer.strategy_id, final=answer.final)
                assert by_cli(server, question, command) == answer, (command, question)
            first, *others = answers.values()
            # That a search found no algorithm is synth's answer, and the others' refusal.
            refused = bool(first.refusal) or (not first.strategy_id and (
                first.engine in ("async", "general") or question.ring[1] > 200))
            assert {bool(each.refusal) for each in others} == {refused}, (question, answers)
            if first.engine in ("exact", "table-free", "async"):
                assert len({answers[command].verdict for command in
                            ("move", "explain", "simulate")}) == 1, (question, answers)
            assert len({(each.strategy_id, each.final, each.engine) for each in answers.values()
                        if each.strategy_id}) <= 1, (question, answers)
            met.update([first.engine, first.verdict, ("final", first.final)])
    assert met[engine] >= QUESTIONS_OF_A_KIND // 2
    assert sum(met[verdict] > 0 for verdict in
               ("possible", "some-starts", "impossible", "undecided", "holds", "fails")) >= 2, met
    assert kind != "cut" or met["final", False] >= 5


# Rings that are searched, and rings beyond that. RINGSYNTH_TEST_RINGS=all asks far more.
RINGS = [(k, n) for k in range(3, 17) for n in (k + 3, 300, 299 - 13 * k)
         if k < 8 or n > 30]
if os.environ.get("RINGSYNTH_TEST_RINGS") == "all":
    RINGS = [(k, n) for k in range(3, 17)
             for n in {k + 3, k + 4, k + 5, 20, 24, 25, 26, 34, 40, 41, 51, 70, 94, 100, 101, 150,
                       200, 271, 272, 300}]


@pytest.mark.parametrize("robots", range(3, 17))
def test_a_default_async_move_from_a_rigid_view_is_final(server, robots):
    chance = random.Random(robots)
    with Client(server.address, timeout=None) as client:
        for nodes in sorted(n for k, n in RINGS if k == robots):
            answer = client.next_move(Problem(robots, nodes, "async"),
                                      rigid_view(chance, robots, nodes))
            assert answer.conclusion.final and answer.gatherable, nodes
            assert answer.conclusion.verdict == "possible"


def test_a_slow_solve_is_announced_and_so_is_the_way_round(start_server):
    server = start_server()
    question = "move -k4 -n100 --scheduler async --view 1,2,3,90".split()
    with subprocess.Popen([CLI, "--server", server.address, *question], env=environment(),
                          stderr=subprocess.PIPE, text=True) as client:
        notice = client.stderr.readline()
        assert client.poll() is None
        client.terminate()
    late = server.cli(*question, "--timeout=300ms", code=3).stderr
    for said in (notice, late):
        assert "k4-n100-async-moves is being solved" in said and "--method table-free" in said
    with Client(server.address, timeout=0.3) as hurried, pytest.raises(RingSynthError) as error:
        hurried.next_move(Problem(4, 100, "async"), [1, 2, 3, 90])
    assert (error.value.code, error.value.reason) == ("DEADLINE_EXCEEDED", "solving")


def test_a_named_set_gets_the_exact_strategy(server):
    ring = ["-k5", "-n41"]
    whole = server.json("synth", *ring)["strategy_id"]
    assert server.json("synth", *ring, "--start=tower-free")["strategy_id"] == whole
    assert server.json("move", *ring, "--start=tower-free", "--view=1,2,3,4,26")[
        "strategy_id"] == whole


def test_a_start_that_a_theorem_settles_is_not_undecided(server):
    start = ["--scheduler=async", "--start=100,200,100,597"]
    assert server.json("synth", *start)["conclusion"]["verdict"] == "possible"
    assert server.json("simulate", *start, "--seed=1")["conclusion"]["verdict"] == "possible"
    offer = server.json("explain", "--scheduler=async", "--config=100,200,100,597",
                        code=3)["conclusion"]
    assert (offer["verdict"], offer["reason"]) == ("possible", "other-strategy")
    assert offer["alternative"]["method"] == "table-free"
    with Client(server.address) as robot:
        problem, view = Problem(4, 1001, "async"), [100, 200, 100, 597]
        assert robot.next_moves(problem, [view])[0].conclusion.reason == "other-strategy"
        offered = server.json("synth", *start)["strategy_id"]
        assert robot.next_move(problem, view, strategy_id=offered).gatherable


def test_a_preloaded_ring_whose_search_is_cut_serves_a_query_token(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query robot\n")
    server = start_server("--preload=k8-n24-async", "--tokens", tmp_path / "tokens")
    question, env = "-k8 -n24 --scheduler async".split(), {"RINGSYNTH_TOKEN": "robot"}
    answer = server.json("move", *question, "--view=0,1,2,3,4,0,1,5", env=env)
    assert answer["conclusion"]["final"] and answer["strategy_id"].endswith("table-free-f1")
    assert answer["strategy_id"] in server.cli("export", *question, "--format=c", env=env).stdout


@pytest.mark.parametrize("flag, value", [("--async-work", 1), ("--async-memory", "1MiB")])
def test_the_older_names_of_the_limits_still_set_them(start_server, flag, value):
    said = start_server(flag, value).cli("synth", "-k5", "-n30", "--scheduler=async", code=3)
    assert flag.replace("async", "synthesis") in said.stdout + said.stderr


def test_a_sweep_from_the_cache_solves_nothing(start_server):
    server = start_server(*LISTEN)
    server.cli("synth", "-k3", "-n7,8")
    cells = server.json("synth", "-k3", "-n7,8", "--method=search", "--cached-only", code=3)
    assert all("not in the cache" in cell["reason"] for cell in cells["cells"])
    assert server.metric("ringsynth_solves_total") == 2


@pytest.mark.parametrize("command", ["synth", "move", "explain", "simulate",
                                     "verify --synthesized"])
def test_a_configuration_has_the_same_spellings_in_every_command(server, command):
    def answer(*spelling):
        return server.json(*command.split(), "-n9", *spelling) | {"cached": None}

    assert (answer("--start=0,0,0,5") == answer("--config=0,0,0,5")
            == answer("--positions=0,1,2,3"))


def test_verify_takes_a_list_of_rings_and_a_file_the_start_of_the_command_line(server):
    rules = ("robots 2\ntask perpetual\nvisibility 1\ncolours 2\nstart 0,4:ab\n"
             ". [a] b -> forward\na [b] . -> forward\n")
    assert server.json("verify", "-", "-n6", input=rules)["starts"] == 1
    rings = server.json("verify", "--synthesized", "-k3", "-n5,7,9")["rings"]
    assert [ring["problem"]["nodes"] for ring in rings] == [5, 7, 9]
